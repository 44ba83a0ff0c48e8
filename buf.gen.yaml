version: v2
clean: true
plugins:
  - local: protoc-gen-es
    out: packages/core/src/gen
    exclude_types: &grpc [grpc.health.v1, grpc.reflection.v1, grpc.reflection.v1alpha]
    opt:
      - target=ts
      - import_extension=js
  - local: [tsx, tools/protoc-gen-codecs/main.ts]
    out: packages/core/src/gen
    strategy: all
    opt:
      - target=ts
  # Only the server needs health and reflection.
  - local: protoc-gen-es
    out: packages/server/src/gen
    types: *grpc
    opt:
      - target=ts
      - import_extension=js
