// The descriptors of everything served. They need protobuf-es, so this is only imported lazily.
import {
  createFileRegistry,
  type DescFile,
  type DescMethod,
  type FileRegistry,
} from "@bufbuild/protobuf";
import * as stubs from "@lantern/core/proto";
import { file_grpc_health_v1_health } from "../gen/grpc/health/v1/health_pb.js";
import { file_grpc_reflection_v1_reflection } from "../gen/grpc/reflection/v1/reflection_pb.js";
import { file_grpc_reflection_v1alpha_reflection } from "../gen/grpc/reflection/v1alpha/reflection_pb.js";

const ROOTS: DescFile[] = [
  ...Object.values<object>(stubs).filter(isFile),
  stubs.v04.file_graph_v1_graph,
  file_grpc_health_v1_health,
  file_grpc_reflection_v1_reflection,
  file_grpc_reflection_v1alpha_reflection,
];

const METHODS = new Map(
  ROOTS.flatMap((file) => file.services)
    .flatMap((service) => service.methods)
    .map((method) => [`/${method.parent.typeName}/${method.name}`, method]),
);

export function descriptorOf(path: string): DescMethod {
  const descriptor = METHODS.get(path);
  if (descriptor === undefined) throw new Error(`${path} is in no .proto file that is loaded`);
  return descriptor;
}

/** Every method that the .proto files declare. */
export function declaredPaths(): string[] {
  return [...METHODS.keys()];
}

/** The files, and then all that they import, each once. */
export function withImports(files: DescFile[]): DescFile[] {
  const found = new Set(files);
  for (const file of found) for (const dependency of file.dependencies) found.add(dependency);
  return [...found];
}

export function createSchemaRegistry(): FileRegistry {
  const protos = new Map(withImports(ROOTS).map(({ proto }) => [proto.name, proto]));
  const registries = ROOTS.map(({ proto }) =>
    createFileRegistry(proto, (name) => protos.get(name)),
  );
  return createFileRegistry(...registries);
}

function isFile(stub: object): stub is DescFile {
  return "kind" in stub && stub.kind === "file";
}
