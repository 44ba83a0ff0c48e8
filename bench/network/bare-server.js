// The ceiling for unary gRPC in Node: node:http2 handing back answers that are already encoded.
// Plain JavaScript, so that it runs with no loader, as the real server does.
import { readFileSync } from "node:fs";
import { createServer } from "node:http2";
import { deserialize } from "node:v8";

const [port, file] = process.argv.slice(2);
const answers = deserialize(readFileSync(file));

createServer()
  .on("stream", (stream, headers) => {
    let body = "";
    stream.on("error", () => {});
    stream.on("data", (chunk) => (body += chunk.toString("latin1")));
    stream.on("end", () => {
      stream.respond(
        { ":status": 200, "content-type": "application/grpc" },
        { waitForTrailers: true },
      );
      stream.once("wantTrailers", () => stream.sendTrailers({ "grpc-status": "0" }));
      stream.end(answers.get(headers[":path"]).get(body));
    });
  })
  .listen(Number(port), "127.0.0.1");
