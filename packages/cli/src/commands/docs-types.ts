import { defineCommand } from "../command.js";

export default defineCommand({
  summary: "List every gtype that was ever written",
  async run(_, { db, call }) {
    const gtypes = await db.gtypes(call);
    const rows = Object.entries(gtypes).flatMap(([kind, names]) =>
      names.map((name) => [name, kind]),
    );
    return { json: () => gtypes, table: () => ({ columns: ["gtype", "of"], rows }) };
  },
});
