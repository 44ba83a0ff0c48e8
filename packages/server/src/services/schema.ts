// The descriptors of everything served. They need protobuf-es, so this is only imported lazily.
import {
  create,
  createFileRegistry,
  type DescFile,
  type DescMethod,
  type FileRegistry,
} from "@bufbuild/protobuf";
import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
import * as stubs from "@lantern/core/proto";
import { file_grpc_health_v1_health } from "../gen/grpc/health/v1/health_pb.js";
import { file_grpc_reflection_v1_reflection } from "../gen/grpc/reflection/v1/reflection_pb.js";
import { file_grpc_reflection_v1alpha_reflection } from "../gen/grpc/reflection/v1alpha/reflection_pb.js";

const ROOTS: DescFile[] = [
  ...Object.values<object>(stubs).filter(isFile),
  ...Object.values<object>(stubs.api).filter(isFile),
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

/** The files and all that they import, each once and after its own imports. */
export function withImports(files: DescFile[], found: Set<DescFile> = new Set()): DescFile[] {
  for (const file of files) {
    if (!found.has(file)) withImports(file.dependencies, found);
    found.add(file);
  }
  return [...found];
}

export function createSchemaRegistry(): FileRegistry {
  const file = withImports(ROOTS).map(({ proto }) => proto);
  return createFileRegistry(create(FileDescriptorSetSchema, { file }));
}

function isFile(stub: object): stub is DescFile {
  return "kind" in stub && stub.kind === "file";
}
