// Recommends books from what readers borrow, and shows the effect of a single new event.
// Run it with: npx tsx examples/recommender.ts
import { Lantern } from "@lantern/core";

const DAY_MS = 24 * 60 * 60 * 1000;
const LOANS: [reader: string, daysAgo: number, books: string[]][] = [
  ["ada", 120, ["Dune", "Foundation"]],
  ["ben", 100, ["Dune", "Foundation", "Hyperion"]],
  ["cleo", 90, ["Dune", "Hyperion", "Solaris"]],
  ["dev", 3, ["Emma", "Persuasion", "Middlemarch"]],
  ["eli", 1, ["Emma", "Persuasion"]],
];

const db = new Lantern();
db.setHalfLife("borrowed", "30d");
for (const [reader, daysAgo, books] of LOANS) {
  db.addEdges(
    books.map((book) => ({ tail: `reader:${reader}`, head: `book:${book}` })),
    { label: "borrowed", eventTime: Date.now() - daysAgo * DAY_MS },
  );
}

const nameOf = (key: string): string => key.slice(key.indexOf(":") + 1);

function suggest(reader: string): void {
  const { items } = db.recommend(`reader:${reader}`, { prefix: "book:", limit: 2, explain: 1 });
  for (const { key, paths = [] } of items) {
    const [, shared, peer] = paths[0].keys.map(nameOf);
    console.log(`  ${nameOf(key)}, because ${peer} also borrowed ${shared}`);
  }
}

console.log("For ada:");
suggest("ada");

db.addEdge("reader:ada", "book:Emma", { label: "borrowed" });
console.log("For ada, who has just borrowed Emma:");
suggest("ada");

const names = (items: { key: string }[]): string => items.map(({ key }) => nameOf(key)).join(", ");
console.log(`Like Dune: ${names(db.similar("book:Dune", { limit: 2 }).items)}`);
console.log(`Trending: ${names(db.top({ prefix: "book:", label: "borrowed", limit: 2 }))}`);
