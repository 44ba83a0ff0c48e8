// Illuminate on Redis: a sorted set for each vertex and one Lua script. It keeps no TTLs, values or
// in-edges, all to its advantage. Scores are negated, so that ZRANGE breaks ties as we do, and the
// answer is one string, which is far cheaper for Redis and its clients than a nested reply.
import type { Redis } from "ioredis";
import { once } from "node:events";
import { createConnection } from "node:net";
import { type WeightedEdge, inChunks } from "../harness/edge-list.js";
import { resp } from "../harness/resp.js";
import { type Load, Round } from "../harness/throughput.js";

const SCRIPT = `
local step, last = tonumber(ARGV[1]), tostring(ARGV[2] - 1)
local seen, frontier, lines = { [KEYS[1]] = true }, { KEYS[1] }, {}
for depth = 1, step do
  local reached = {}
  for _, tail in ipairs(frontier) do
    local best = redis.call("ZRANGE", tail, "0", last, "WITHSCORES")
    lines[#lines + 1] = tail
    lines[#lines + 1] = table.concat(best, "\\t")
    if depth < step then
      for i = 1, #best, 2 do
        if not seen[best[i]] then
          seen[best[i]] = true
          reached[#reached + 1] = best[i]
        end
      end
    end
  end
  frontier = reached
end
return table.concat(lines, "\\n")`;

export interface RedisWalk {
  /** Through ioredis, decoded into edges as our client's answers are. */
  walk: (seed: string) => Promise<WeightedEdge[]>;
  /** Pipelined on a bare socket, with the answers left undecoded. */
  raw: (inFlight: number, seeds: string[]) => Load;
}

export async function loadRedis(
  redis: Redis,
  edges: WeightedEdge[],
  step: number,
  k: number,
): Promise<RedisWalk> {
  for (const chunk of inChunks(edges, 10_000)) {
    await Promise.all(chunk.map(({ tail, head, weight }) => redis.zadd(tail, -weight, head)));
  }
  const sha = (await redis.script("LOAD", SCRIPT)) as string;
  return {
    walk: async (seed) => decode((await redis.evalsha(sha, 1, seed, step, k)) as string),
    raw: (inFlight, seeds) =>
      rawRedis(
        redis.options.port!,
        inFlight,
        seeds.map((seed) => Buffer.from(resp(["EVALSHA", sha, 1, seed, step, k]))),
      ),
  };
}

function decode(answer: string): WeightedEdge[] {
  const edges: WeightedEdge[] = [];
  const lines = answer.split("\n");
  for (let line = 0; line < lines.length; line += 2) {
    const cells = lines[line + 1].split("\t");
    for (let cell = 1; cell < cells.length; cell += 2) {
      edges.push({ tail: lines[line], head: cells[cell - 1], weight: 0 - Number(cells[cell]) });
    }
  }
  return edges;
}

/** Each command must answer with one bulk string. */
function rawRedis(port: number, inFlight: number, commands: Buffer[]): Load {
  let turn = 0;
  return async (durationMs) => {
    const socket = createConnection({ port, host: "127.0.0.1", noDelay: true });
    await once(socket, "connect");
    const round = new Round(durationMs);
    const sentMs: number[] = [];
    const send = (count: number, nowMs: number): void => {
      const batch = Array.from({ length: count }, () => commands[turn++ % commands.length]);
      for (let sent = 0; sent < count; sent++) sentMs.push(nowMs);
      if (count > 0) socket.write(Buffer.concat(batch));
    };
    send(inFlight, performance.now());

    let unread: Buffer = Buffer.alloc(0);
    for await (const chunk of socket as AsyncIterable<Buffer>) {
      unread = unread.length === 0 ? chunk : Buffer.concat([unread, chunk]);
      const nowMs = performance.now();
      let freed = 0;
      for (let lineEnd = unread.indexOf("\r\n"); lineEnd >= 0; lineEnd = unread.indexOf("\r\n")) {
        const line = unread.toString("latin1", 0, lineEnd);
        if (!line.startsWith("$")) throw new Error(`Redis answered ${line}`);
        const end = lineEnd + Number(line.slice(1)) + 4;
        if (end > unread.length) break;
        unread = unread.subarray(end);
        if (round.record(sentMs.shift()!, nowMs)) freed++;
      }
      send(freed, nowMs);
      if (sentMs.length === 0) return round.finish();
    }
    throw new Error("Redis closed the connection");
  };
}
