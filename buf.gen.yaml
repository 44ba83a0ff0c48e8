version: v2
clean: true
plugins:
  - local: protoc-gen-es
    out: packages/core/src/gen
    opt:
      - target=ts
      - import_extension=js
  - local: [tsx, tools/protoc-gen-codecs/main.ts]
    out: packages/core/src/gen
    strategy: all
    opt:
      - target=ts
