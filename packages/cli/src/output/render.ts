import { toJson } from "./json.js";
import { type OutputFormat, type Result, isPictureFormat } from "./result.js";

/** The text to print, with its last newline; empty if there is nothing to show. */
export async function render(result: Result, format: OutputFormat): Promise<string> {
  const text = await renderBody(result, format);
  return text === "" || text.endsWith("\n") ? text : `${text}\n`;
}

async function renderBody(result: Result, format: OutputFormat): Promise<string> {
  if (format === "json") return toJson(result.json());
  if (isPictureFormat(format) && result.picture) {
    const { draw } = await import("../pictures/draw.js");
    return draw(result.picture(), format);
  }
  if (format !== "table" && result.text) return result.text();
  const { renderTable } = await import("./table.js");
  return renderTable(result.table());
}
