/** Follows a paged call to its end. */
export function allPages(field: "vertices" | "edges", readPage) {
  const rows = [];
  let cursor;
  do {
    const page = readPage(cursor);
    for (const row of page[field]) rows.push(row);
    cursor = page.cursor;
  } while (cursor !== undefined);
  return rows;
}
