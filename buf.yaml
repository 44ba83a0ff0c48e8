version: v2
modules:
  - path: proto
lint:
  use:
    - STANDARD
  # Graphik's protocol keeps its names.
  ignore:
    - proto/api
  # gRPC's own services were named before these rules.
  ignore_only:
    ENUM_VALUE_PREFIX: [proto/grpc/health]
    ENUM_ZERO_VALUE_SUFFIX: [proto/grpc/health]
    RPC_REQUEST_RESPONSE_UNIQUE: [proto/grpc/health]
    RPC_REQUEST_STANDARD_NAME: [proto/grpc]
    RPC_RESPONSE_STANDARD_NAME: [proto/grpc]
    SERVICE_SUFFIX: [proto/grpc]
breaking:
  use:
    - FILE
