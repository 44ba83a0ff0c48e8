import type { MethodCodecs } from "@lantern/core/internal/wire";
import type * as pb from "../gen/grpc/reflection/v1/reflection_pb.js";
import { type Method, method } from "../pipeline/method.js";
import { type ServiceContext, serviceNames } from "./service-context.js";

type Info = MethodCodecs<pb.ServerReflectionRequest, pb.ServerReflectionResponse> | string;

export function reflectionMethods(context: ServiceContext): Method[] {
  return ["v1", "v1alpha"].map((version) => {
    const path = `/grpc.reflection.${version}.ServerReflection/ServerReflectionInfo` as Info;
    const info = method("bidi_streaming", path, "read", async function* (requests) {
      const { reflect } = await import("./reflect.js");
      for await (const request of requests) {
        const messageResponse = reflect(request.messageRequest, serviceNames(context));
        yield { validHost: request.host, originalRequest: request, messageResponse };
      }
    });
    return { ...info, admitsUsers: true };
  });
}
