/** A channel's message with nothing in it, so that response authorizers have nothing to judge. */
export const HEARTBEAT: { channel: string; method: string } = Object.freeze({
  channel: "",
  method: "",
});
