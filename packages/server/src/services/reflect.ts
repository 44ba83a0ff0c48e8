import { type DescFile, toBinary } from "@bufbuild/protobuf";
import { FileDescriptorProtoSchema } from "@bufbuild/protobuf/wkt";
import { type ErrorCode, quote } from "@lantern/core/internal/api";
import { type Plain, toGrpcStatus } from "@lantern/core/internal/wire";
import type * as pb from "../gen/grpc/reflection/v1/reflection_pb.js";
import { createSchemaRegistry, withImports } from "./schema.js";

type Question = pb.ServerReflectionRequest["messageRequest"];
type Reply = Plain<pb.ServerReflectionResponse>["messageResponse"];

const registry = createSchemaRegistry();

export function reflect(question: Question, services: string[]): Reply {
  switch (question.case) {
    case "listServices":
      return {
        case: "listServicesResponse",
        value: { service: services.map((name) => ({ name })) },
      };
    case "fileByFilename":
      return fileReply(registry.getFile(question.value), `the file ${quote(question.value)}`);
    case "fileContainingSymbol":
      return fileReply(fileWithSymbol(question.value), `the symbol ${quote(question.value)}`);
    // No schema here declares an extension.
    case "fileContainingExtension":
      return errorReply("NOT_FOUND", "there is no such extension");
    case "allExtensionNumbersOfType": {
      const value = { baseTypeName: question.value, extensionNumber: [] };
      if (registry.getMessage(question.value))
        return { case: "allExtensionNumbersResponse", value };
      return errorReply("NOT_FOUND", `the type ${quote(question.value)} is not known`);
    }
    case undefined:
      return errorReply("INVALID_ARGUMENT", "the request asks for nothing");
  }
}

/** A symbol is a type or a service, or a field or a method of one. */
function fileWithSymbol(symbol: string): DescFile | undefined {
  const found = registry.get(symbol);
  if (found) return found.file;
  const dot = symbol.lastIndexOf(".");
  const parent = symbol.slice(0, dot);
  const members = registry.getService(parent)?.methods ?? registry.getMessage(parent)?.fields ?? [];
  return members.find(({ name }) => name === symbol.slice(dot + 1))?.parent.file;
}

function fileReply(file: DescFile | undefined, what: string): Reply {
  if (file === undefined) return errorReply("NOT_FOUND", `${what} is not known`);
  // Clients take the first for the one that they asked about.
  const fileDescriptorProto = withImports([file])
    .reverse()
    .map(({ proto }) => toBinary(FileDescriptorProtoSchema, proto));
  return { case: "fileDescriptorResponse", value: { fileDescriptorProto } };
}

function errorReply(code: ErrorCode, errorMessage: string): Reply {
  return { case: "errorResponse", value: { errorCode: toGrpcStatus(code), errorMessage } };
}
