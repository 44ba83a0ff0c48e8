import { db } from "./server.js";
import { useAnswer } from "./use-answer.js";

const SAMPLED_EDGES = 500;
const MAX_LABELS = 24;

/** Labels worth offering: those of a vertex's edges, and those in the picture. */
export function useLabels(key: string, drawn: readonly { label: string }[] = []): string[] {
  const { value = [] } = useAnswer(
    key,
    async (signal) => {
      if (key === "") return [];
      return (await db.listEdges(key, { direction: "both", limit: SAMPLED_EDGES, signal })).edges;
    },
    "once",
  );
  return [...new Set([...value, ...drawn].map(({ label }) => label))].slice(0, MAX_LABELS);
}
