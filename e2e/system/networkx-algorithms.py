"""Reads graphs as JSON, and writes what NetworkX makes of each."""

import json
import sys

import networkx as nx

# The pure-Python PageRank, because the public one needs SciPy.
from networkx.algorithms.link_analysis.pagerank_alg import _pagerank_python as pagerank


def build(kind, size, edges):
    graph = kind()
    graph.add_nodes_from(range(size))
    graph.add_weighted_edges_from(edges)
    return graph


def groups(parts):
    return sorted(sorted(part) for part in parts)


def arborescence_weight(graph):
    reached = graph.subgraph(nx.descendants(graph, 0) | {0}).copy()
    reached.remove_edges_from(list(reached.in_edges(0)) + list(nx.selfloop_edges(reached)))
    if len(reached) == 1:
        return 0
    # With a large enough bonus for each edge, the heaviest branching is the lightest that spans.
    bonus = 10**6
    for _, _, data in reached.edges(data=True):
        data["weight"] = bonus - data["weight"]
    branching = nx.maximum_branching(reached)
    return bonus * branching.number_of_edges() - branching.size("weight")


def analyse(size, edges):
    directed = build(nx.DiGraph, size, edges)
    undirected = build(nx.Graph, size, edges)
    acyclic = build(nx.DiGraph, size, [(max(t, h), min(t, h), w) for t, h, w in edges if t != h])
    signed = build(nx.DiGraph, size, [(t, h, w + 3 * (t % 7) - 3 * (h % 7)) for t, h, w in edges])
    bipartite = build(nx.Graph, 2 * size, [(t, size + h, w) for t, h, w in edges])
    loopless = build(nx.Graph, size, [edge for edge in edges if edge[0] != edge[1]])
    small = directed.subgraph(range(min(size, 14)))
    heaviest = nx.max_weight_matching(undirected)
    return {
        "depths": sorted(nx.single_source_shortest_path_length(directed, 0).items()),
        "distances": sorted(nx.single_source_dijkstra_path_length(directed, 0).items()),
        "signedDistances": sorted(nx.single_source_bellman_ford_path_length(signed, 0).items()),
        "strong": groups(nx.strongly_connected_components(directed)),
        "weak": groups(nx.weakly_connected_components(directed)),
        "bridges": groups(nx.bridges(loopless)),
        "cutVertices": sorted(nx.articulation_points(undirected)),
        "lightestForest": nx.minimum_spanning_tree(undirected).size("weight"),
        "heaviestForest": nx.maximum_spanning_tree(undirected).size("weight"),
        "arborescence": arborescence_weight(directed),
        "order": list(nx.lexicographical_topological_sort(acyclic)),
        "reduction": groups(nx.transitive_reduction(acyclic).edges),
        "closure": nx.transitive_closure(directed).number_of_edges(),
        "cycles": sum(1 for _ in nx.simple_cycles(small)),
        "triangles": sum(nx.triangles(loopless).values()) // 3,
        "paths": sum(1 for _ in nx.all_simple_paths(directed, 0, 1, cutoff=5)),
        "flow": nx.maximum_flow_value(directed, 0, 1, capacity="weight"),
        "undirectedFlow": nx.maximum_flow_value(undirected, 0, 1, capacity="weight"),
        "matching": len(nx.max_weight_matching(undirected, maxcardinality=True, weight=None)),
        "bipartiteMatching": len(nx.bipartite.hopcroft_karp_matching(bipartite, range(size))) // 2,
        "matchingWeight": sum(undirected.edges[pair]["weight"] for pair in heaviest),
        "ranks": [rank for _, rank in sorted(pagerank(directed, tol=1e-12, max_iter=999).items())],
    }


json.dump([analyse(case["size"], case["edges"]) for case in json.load(sys.stdin)], sys.stdout)
