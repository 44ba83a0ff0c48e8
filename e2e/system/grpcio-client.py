"""Drives a Lantern server with Python's gRPC library, and prints what it saw as JSON.

Usage: grpcio-client.py PROTO_DIRECTORY ADDRESS [CA_FILE CERT_FILE KEY_FILE TOKEN]
"""

import json
import sys
import tempfile
from pathlib import Path

import grpc
import grpc_tools
from grpc_tools import protoc

proto_directory, address, *secure = sys.argv[1:]

with tempfile.TemporaryDirectory() as stubs:
    copies = []
    for file in (path for name in ("graph", "lantern") for path in Path(proto_directory, name).rglob("*.proto")):
        copy = Path(stubs, file.relative_to(proto_directory))
        copy.parent.mkdir(parents=True, exist_ok=True)
        # Debian's compiler is older than proto3's `optional`. Without the word the bytes are the same.
        copy.write_text(file.read_text().replace("  optional ", "  "))
        copies.append(str(copy))
    includes = [f"-I{stubs}", f"-I{Path(grpc_tools.__file__).parent / '_proto'}"]
    if protoc.main(["protoc", *includes, f"--python_out={stubs}", f"--grpc_python_out={stubs}", *copies]) != 0:
        sys.exit("the .proto files did not compile")
    sys.path.insert(0, stubs)
    from graph.v1 import graph_pb2 as old, graph_pb2_grpc
    from lantern.v1 import edge_calls_pb2, graph_service_pb2, graph_service_pb2_grpc, query_calls_pb2

# The server is on this machine, whatever proxy the environment names.
options = [("grpc.enable_http_proxy", 0)]
if secure:
    ca, cert, key = (Path(path).read_bytes() for path in secure[:3])
    credentials = grpc.composite_channel_credentials(
        grpc.ssl_channel_credentials(ca, key, cert), grpc.access_token_call_credentials(secure[3])
    )
    channel = grpc.secure_channel(address, credentials, [*options, ("grpc.ssl_target_name_override", "localhost")])
else:
    channel = grpc.insecure_channel(address, options)
v04 = graph_pb2_grpc.LanternServiceStub(channel)
native = graph_service_pb2_grpc.GraphServiceStub(channel)


def failure_of(method, request):
    try:
        method(request)
    except grpc.RpcError as error:
        return [error.code().name, error.details()]
    return None


def tree(optimization):
    request = old.IlluminateRequest(seed="a", step=2, k=2, optimization=optimization)
    return sorted(edge.tail + edge.head for edge in v04.Illuminate(request, timeout=60).graph.edges)


example = [("a", "b", 1), ("a", "c", 3), ("b", "c", 1), ("b", "d", 4), ("c", "d", 1)]
v04.PutEdge(old.PutEdgeRequest(edges=[old.Edge(tail=t, head=h, weight=w) for t, h, w in example]))
vertices = [old.Vertex(key="😀", uint64=2**64 - 1), old.Vertex(key="large", bytes=b"x" * 1_000_000)]
v04.PutVertex(old.PutVertexRequest(vertices=vertices), compression=grpc.Compression.Gzip)

large = [v04.GetVertex.future(old.GetVertexRequest(key="large")) for _ in range(50)]
small = v04.GetEdge(old.GetEdgeRequest(tail="b", head="d"))

add = graph_service_pb2.Call(add_edge=edge_calls_pb2.AddEdgeRequest(tail="x", head="y", weight=0.5))
bad = graph_service_pb2.Call(add_edge=edge_calls_pb2.AddEdgeRequest(tail="x"))
results = native.Batch(graph_service_pb2.BatchRequest(calls=[add, bad, add])).results
around = native.Illuminate(query_calls_pb2.IlluminateRequest(seeds=["a"], step=2, k=1)).subgraph

health = channel.unary_stream("/grpc.health.v1.Health/Watch")(b"")
first_health = next(health).hex()
health.cancel()

seen = {
    "trees": [tree(old.OPTIMIZATION_SHORTEST_PATH_TREE), tree(old.OPTIMIZATION_SHORTEST_PATH_TREE_INVERSE)],
    "uint64": str(v04.GetVertex(old.GetVertexRequest(key="😀")).vertex.uint64),
    "largeBytes": sum(len(call.result().vertex.bytes) for call in large),
    "weight": small.edge.weight,
    "missing": failure_of(v04.GetVertex, old.GetVertexRequest(key="é")),
    "tooLarge": failure_of(v04.GetVertex, old.GetVertexRequest(key="k" * 17 * 2**20)),
    "batch": [result.failure.code or result.add_edge.weight for result in results],
    "around": list(around.keys),
    "health": first_health,
}
print(json.dumps(seen))
