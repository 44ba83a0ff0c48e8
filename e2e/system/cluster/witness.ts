import { jetstreamManager } from "@nats-io/jetstream";
import { connect } from "@nats-io/transport-node";
import { crc32 } from "node:zlib";

const INTERVAL_MS = 25;

/**
 * A plain NATS publisher, which shows when the stream itself takes messages, whatever the nodes do.
 * Give it a server that will stay up.
 */
export async function witnessAt(url: string, cluster = "lantern") {
  const nats = await connect({ servers: url, ignoreClusterUpdates: true });
  const { config } = await (await jetstreamManager(nats)).streams.info(`LANTERN_${cluster}`);
  const barrier = barrierFor(config.description.split(" ").at(-1));
  return {
    /** How long it is until the stream stores a message that is sent from now on. */
    async msToStore(): Promise<number> {
      const startMs = performance.now();
      let timer;
      await new Promise<void>((resolve) => {
        const publish = () =>
          nats.request(`lantern.${cluster}.write`, barrier, { timeout: 5000 }).then(
            (reply) => reply.json().error ?? resolve(),
            () => {},
          );
        timer = setInterval(publish, INTERVAL_MS).unref();
      });
      clearInterval(timer);
      return performance.now() - startMs;
    },
    close: () => nats.close(),
  };
}

/** A parcel with no entries, from a run called "w". Nodes would stop at a message of any other form. */
function barrierFor(streamId: string): Buffer {
  const text = (value) => [value.length, ...Buffer.from(value)];
  const [checksum, number] = [Buffer.alloc(4), Buffer.alloc(8)];
  const bytes = Buffer.from([...checksum, 1, ...text(streamId), ...text("w"), ...number, 0, 0, 1]);
  bytes.writeUInt32LE(crc32(bytes.subarray(4)));
  return bytes;
}
