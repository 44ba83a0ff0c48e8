/** A journal whose entries wait, as a durable one's do, until the test lets them go. */
export function heldJournal() {
  const waiting = [];
  const create = (store) => ({
    kind: "held",
    durable: true,
    ready: true,
    append(commands, options, onApplied) {
      const apply = () => store.apply({ timeMs: store.now(), commands }, onApplied);
      if (commands.length === 0) return apply();
      return new Promise((resolve, reject) => {
        waiting.push({ commands, options, apply: () => resolve(apply()), refuse: reject });
      });
    },
    close: async () => {},
  });
  return { waiting, create };
}
