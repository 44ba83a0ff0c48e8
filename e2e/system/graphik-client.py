"""Uses the document protocol as a Graphik program would, and prints what it saw as JSON.

Its message types are declared here, apart from the project's .proto files, so that a change to a
field's number shows.
"""

import json
import sys
import tempfile
from pathlib import Path

import grpc
from google.protobuf.empty_pb2 import Empty
from google.protobuf.timestamp_pb2 import Timestamp
from grpc_tools import protoc

SCHEMA = """
syntax = "proto3";
package api;
import "google/protobuf/struct.proto";
import "google/protobuf/timestamp.proto";
message Ref { string gtype = 1; string gid = 2; }
message Doc { Ref ref = 1; google.protobuf.Struct attributes = 2; }
message Docs { repeated Doc docs = 1; string seek_next = 2; }
message Connection {
  Ref ref = 1; google.protobuf.Struct attributes = 2; bool directed = 3; Ref start = 4; Ref end = 5;
}
message NewConnection {
  Ref ref = 1; google.protobuf.Struct attributes = 3; bool directed = 4; Ref start = 5; Ref end = 6;
}
message Filter {
  string gtype = 1; string expression = 2; uint64 limit = 3; string sort = 4; string seek = 5;
  bool reverse = 6; string index = 7;
}
message Index { string name = 1; string gtype = 3; string expression = 4; bool target_docs = 5; }
message Indexes { repeated Index indexes = 1; }
message Trigger { string name = 1; string gtype = 2; string trigger = 4; bool target_docs = 5; }
message Triggers { repeated Trigger triggers = 1; }
message Walk { Ref root = 1; uint64 limit = 4; uint64 max_depth = 8; uint64 max_hops = 9; }
message Traversal { Doc doc = 1; repeated Ref traversal_path = 2; uint64 depth = 3; }
message Traversals { repeated Traversal traversals = 1; }
message StreamFilter { string channel = 1; google.protobuf.Timestamp min = 3; }
message Message { string channel = 1; google.protobuf.Struct data = 2; Ref user = 3; string method = 5; }
"""

with tempfile.TemporaryDirectory() as folder:
    Path(folder, "graphik.proto").write_text(SCHEMA)
    includes = [folder, Path(protoc.__file__).parent / "_proto", "/usr/include"]
    flags = [f"-I{path}" for path in includes if Path(path).exists()]
    assert protoc.main(["protoc", *flags, f"--python_out={folder}", "graphik.proto"]) == 0
    sys.path.insert(0, folder)
    import graphik_pb2 as pb

channel = grpc.insecure_channel(sys.argv[1], options=[("grpc.enable_http_proxy", 0)])


def call(name, request, answer=Empty, kind="unary_unary"):
    method = getattr(channel, kind)(
        f"/api.DatabaseService/{name}", lambda message: message.SerializeToString(), answer.FromString
    )
    return method(request, timeout=60)


def ref(gid):
    return pb.Ref(gtype="pet", gid=gid)


def pet(gid, **attributes):
    doc = pb.Doc(ref=ref(gid))
    doc.attributes.update(attributes)
    return doc


seen = {}
trigger = pb.Trigger(name="t", gtype="pet", trigger="true => {'tags': ['é', null]}", target_docs=True)
call("SetTriggers", pb.Triggers(triggers=[trigger]))
call("SeedDocs", (pet(f"p{age:03}", age=age) for age in range(500)), kind="stream_unary")
pushed = call("PushDocConstructors", iter([pet("rex", age=900), pet("tom")]), pb.Doc, "stream_stream")
seen["pushed"] = [[doc.ref.gid, list(doc.attributes["tags"])] for doc in pushed]

old = pb.Index(name="old", gtype="pet", expression="this.attributes.age > 496", target_docs=True)
call("SetIndexes", pb.Indexes(indexes=[old]))
page = call("SearchDocs", pb.Filter(gtype="pet", index="old", limit=3, reverse=True), pb.Docs)
seen["page"] = [[doc.ref.gid for doc in page.docs], page.seek_next]

chase = pb.NewConnection(ref=pb.Ref(gtype="chases"), directed=True, start=ref("rex"), end=ref("tom"))
chase.attributes["weight"] = 2.5
made = call("CreateConnection", chase, pb.Connection)
seen["connection"] = [made.start.gid, made.end.gid, made.directed, made.attributes["weight"]]
walk = call("Traverse", pb.Walk(root=ref("rex"), limit=2, max_depth=1, max_hops=9), pb.Traversals)
seen["walk"] = [[step.doc.ref.gid, step.depth] for step in walk.traversals]

news = pb.Message(channel="news")
news.data["text"] = "hello"
call("Broadcast", news)
stream = call("Stream", pb.StreamFilter(channel="news", min=Timestamp()), pb.Message, "unary_stream")
message = next(stream)
stream.cancel()
seen["message"] = [message.data["text"], message.user.gid, message.method]

try:
    call("GetDoc", ref("nobody"), pb.Doc)
except grpc.RpcError as error:
    seen["missing"] = error.code().name
print(json.dumps(seen))
