// Tells the kinds of JSON and YAML graph apart by their shape, and reads each.
import { invalid } from "../../api/arguments.js";
import { quote } from "../../quote.js";
import { isFields, type Fields } from "../batches.js";
import { MAX_DOCUMENT_ROWS, tooManyRows } from "../limits.js";
import type { Reading } from "../reading.js";
import { RecordReader } from "../records/record-reader.js";
import type { RowBuilder } from "../row-builder.js";
import { daggerKey, daggerType } from "./dagger-paths.js";
import {
  addDocument,
  type DocumentEdge,
  type DocumentVertex,
  type GraphDocument,
} from "./document.js";
import { flatLists, type NamedList } from "./node-link.js";

const VERTEX_LISTS = ["vertices", "nodes", "vertexes"];
const EDGE_LISTS = ["links", "edges"];

export function hasGraphLists(root: Fields): boolean {
  return [...VERTEX_LISTS, ...EDGE_LISTS].some((name) => Array.isArray(root[name]));
}

export function addJson(root: unknown, reading: Reading, builder: RowBuilder): void {
  if (isFields(root)) return addDocument(documentOf(root, reading), reading, builder);
  if (!Array.isArray(root))
    throw invalid(`expected a graph or a list of records, not ${quote(root)}`);
  if (root.length > MAX_DOCUMENT_ROWS) throw tooManyRows();
  reading.report.format ??= "json";
  const records = new RecordReader(reading, builder, "among fields");
  records.learnList(root);
  for (const [index, item] of root.entries()) {
    reading.nextRow();
    records.addItem(`item [${index}]`, item);
  }
  records.finish();
}

function documentOf(root: Fields, reading: Reading): GraphDocument {
  const [nodes, links] = [VERTEX_LISTS, EDGE_LISTS].map((names) => listOf(root, names));
  const otherList = Object.keys(root).find(
    (name) =>
      ![nodes.name, links.name, "halfLives"].includes(name) &&
      Array.isArray(root[name]) &&
      root[name].length > 0,
  );
  if (!(links.name in root) && (otherList !== undefined || !(nodes.name in root))) {
    const fields = Object.keys(root).slice(0, 10).map(quote).join(", ") || "none";
    throw invalid(`the document has no list called "edges" or "links"; its fields are ${fields}`);
  }
  if (otherList !== undefined) reading.note(`The list ${quote(otherList)} is not read.`);
  const [node, link] = [fieldsOf(nodes.items[0]), fieldsOf(links.items[0])];
  const lists: MapLists = (vertex, edge) => ({
    vertices: nodes.items.map((item, i) => ({
      place: `${nodes.name}[${i}]`,
      ...vertex(fieldsOf(item)),
    })),
    edges: links.items.map((item, i) => ({
      place: `${links.name}[${i}]`,
      ...edge(fieldsOf(item)),
    })),
  });
  if ("digraph" in root || nodes.name === "vertexes") return goGraphlib(root, lists);
  if ("xid" in fieldsOf(node.path) || "xid" in fieldsOf(link.from)) return dagger(lists);
  if (("v" in link && "w" in link) || ("v" in node && "options" in root))
    return dagreGraphlib(root, lists);
  const hasAttributes =
    "options" in root || "attributes" in root || "attributes" in link || "attributes" in node;
  if (
    nodes.name === "nodes" &&
    links.name === "edges" &&
    hasAttributes &&
    !("id" in node) &&
    ("key" in node || nodes.items.length === 0)
  ) {
    return graphology(root, lists);
  }
  const halfLives = listOf(root, ["halfLives"]).items.map((item, i) => ({
    place: `halfLives[${i}]`,
    fields: fieldsOf(item),
  }));
  return {
    format: nodes.name === "nodes" || links.name === "links" ? "node-link" : "json",
    declared: {
      name: fieldsOf(root.graph).name,
      multi: root.multigraph,
      ...root,
      directed: directedness(root.directed),
    },
    halfLives,
    ...flatLists(nodes, links, reading),
  };
}

type MapLists = (
  vertex: (node: Fields) => Omit<DocumentVertex, "place">,
  edge: (link: Fields) => Omit<DocumentEdge, "place">,
) => Pick<GraphDocument, "vertices" | "edges">;

function graphology(root: Fields, lists: MapLists): GraphDocument {
  const { type, multi, allowSelfLoops } = fieldsOf(root.options);
  return {
    format: "graphology",
    declared: {
      name: fieldsOf(root.attributes).name,
      directed: type !== "undirected",
      multi,
      selfLoops: allowSelfLoops,
    },
    ...lists(
      ({ key, attributes }) => ({ key, fields: fieldsOf(attributes) }),
      ({ key, source, target, attributes, undirected }) => ({
        tail: source,
        head: target,
        undirected: undirected === true ? true : undefined,
        fields: { ...given({ key }), ...fieldsOf(attributes) },
      }),
    ),
  };
}

/** github.com/flxj/graphlib, whose edges run from `head` to `tail`. */
function goGraphlib({ name, digraph }: Fields, lists: MapLists): GraphDocument {
  return {
    format: "graphlib",
    declared: { name, directed: directedness(digraph) === true },
    ...lists(
      ({ key, value, labels }) => ({ key, fields: { ...fieldsOf(labels), ...given({ value }) } }),
      ({ key, head, tail, weight, value, labels }) => ({
        tail: head,
        head: tail,
        fields: { ...fieldsOf(labels), weight, ...given({ key, value }) },
      }),
    ),
  };
}

/** The npm package of the same name, which dagre uses. */
function dagreGraphlib(root: Fields, lists: MapLists): GraphDocument {
  const { directed, multigraph } = fieldsOf(root.options);
  return {
    format: "graphlib",
    declared: { directed: directedness(directed), multi: multigraph },
    ...lists(
      ({ v, value, parent }) => ({
        key: v,
        fields: { ...(isFields(value) ? value : given({ value })), ...given({ parent }) },
      }),
      ({ v, w, value }) => ({
        tail: v,
        head: w,
        fields: isFields(value)
          ? value
          : given(typeof value === "number" ? { weight: value } : { label: value }),
      }),
    ),
  };
}

function dagger(lists: MapLists): GraphDocument {
  return {
    format: "dagger",
    declared: { directed: true },
    ...lists(
      ({ path, attributes }) => ({ key: daggerKey(path), fields: fieldsOf(attributes) }),
      ({ node, from, to }) => {
        const { path, attributes } = fieldsOf(node);
        return {
          tail: daggerKey(from),
          head: daggerKey(to),
          fields: { ...fieldsOf(attributes), ...given({ label: daggerType(path) }) },
        };
      },
    ),
  };
}

/** Go writes an empty list as null. */
function listOf(root: Fields, names: string[]): NamedList {
  const present = names.filter((name) => name in root);
  const name =
    present.find((other) => Array.isArray(root[other]) && root[other].length > 0) ??
    present[0] ??
    "";
  const items = root[name] ?? [];
  if (!Array.isArray(items)) throw invalid(`${quote(name)} must be a list, not ${quote(items)}`);
  return { name, items };
}

function directedness(value: unknown): boolean | undefined {
  if (value === undefined || typeof value === "boolean") return value;
  throw invalid(`whether the graph is directed must be true or false, not ${quote(value)}`);
}

function fieldsOf(value: unknown): Fields {
  return isFields(value) ? value : {};
}

function given(fields: Fields): Fields {
  return Object.fromEntries(
    Object.entries(fields).filter(([, value]) => value !== undefined && value !== null),
  );
}
