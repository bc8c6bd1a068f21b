# Types only, in the shape that @grpc/proto-loader gives messages. `npm run generate` applies it.
version: v2
plugins:
  - local: [node, node_modules/ts-proto/protoc-gen-ts_proto]
    out: apps/subscription-api/src/grpc/generated
    opt:
      - nestJs=true
      - onlyTypes=true
      - outputServices=none
      - snakeToCamel=false
      - useOptionals=all
      - useDate=false
      - comments=false
      - annotateFilesWithVersion=false
