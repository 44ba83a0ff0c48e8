"""Reads or writes a graph file with NetworkX: `read FILE` or `write FILE`, by its extension.

The graph crosses standard input or output as JSON: {directed, nodes: {key: attributes}, edges}.
"""

import json
import sys

import networkx as nx


def read(path):
    if path.endswith(".graphml"):
        graph = nx.read_graphml(path)
    elif path.endswith(".edgelist"):
        graph = nx.read_weighted_edgelist(path, create_using=nx.DiGraph)
    else:
        with open(path, encoding="utf-8") as file:
            graph = nx.node_link_graph(json.load(file))
    nodes, edges = dict(graph.nodes(data=True)), list(graph.edges(data=True))
    json.dump({"directed": graph.is_directed(), "nodes": nodes, "edges": edges}, sys.stdout)


def write(path):
    given = json.load(sys.stdin.buffer)
    graph = nx.MultiDiGraph() if given["directed"] else nx.Graph()
    graph.add_nodes_from(given["nodes"].items())
    graph.add_edges_from(given["edges"])
    if path.endswith(".graphml"):
        nx.write_graphml(graph, path)
    elif path.endswith(".edgelist"):
        nx.write_edgelist(graph, path)
    else:
        with open(path, "w", encoding="utf-8") as file:
            json.dump(nx.node_link_data(graph), file)


{"read": read, "write": write}[sys.argv[1]](sys.argv[2])
