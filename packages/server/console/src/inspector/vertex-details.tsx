import type { Degree, Subgraph, Vertex } from "@lantern/client";
import type { ComponentChildren, JSX } from "preact";
import { db } from "../data/server.js";
import { useAnswer } from "../data/use-answer.js";
import { edgeItem, idOf, type Item } from "../picture/scene.js";
import { linkTo } from "../shell/address.js";
import { nameOf, valueText, visibleText } from "../text/values.js";
import { numberText } from "../text/words.js";
import { Code } from "../ui/code.js";
import { Facts } from "../ui/facts.js";
import { Key } from "../ui/key.js";
import { Failure } from "../ui/notice.js";
import { Ranking } from "../ui/ranking.js";
import { TimeLeft } from "./time-left.js";

const HEAVIEST_EDGES = 5;

interface Details {
  vertex: Vertex | undefined;
  degree: Degree;
  out: Subgraph;
  in: Subgraph;
}

export function VertexDetails(props: {
  vertexKey: string;
  actions: ComponentChildren;
  onPick: (item: Item) => void;
}): JSX.Element {
  const { vertexKey: key, actions, onPick } = props;
  const { value: details, error } = useAnswer(key, (signal) => detailsOf(key, signal));
  const vertex = details?.vertex;
  return (
    <>
      <h3>Vertex</h3>
      <h2>{visibleText(key, 4096)}</h2>
      {error && !details && <Failure error={error} />}
      {details && !vertex && <p class="quiet">It has expired, or was deleted.</p>}
      {vertex && (
        <>
          <div class="actions">
            {actions ?? (
              <a class="button" href={linkTo("explore", { key })}>
                Explore
              </a>
            )}
            <a class="button" href={linkTo("recommend", { key })}>
              Recommend
            </a>
            <a class="button" href={linkTo("paths", { key, find: "cycles" })}>
              Cycles
            </a>
          </div>
          <Facts
            facts={{
              "Time left": <TimeLeft expiresAt={vertex.expiresAt} />,
              Edges: `${numberText(details.degree.out)} out, ${numberText(details.degree.in)} in`,
              Value: vertex.implied ? "None: an edge made it" : vertex.type,
            }}
          />
          {vertex.value !== null && (
            <Code text={valueText(vertex.value)} isJson={vertex.type === "json"} />
          )}
          <Heaviest title="Heaviest out" around={details.out} end="head" onPick={onPick} />
          <Heaviest title="Heaviest in" around={details.in} end="tail" onPick={onPick} />
        </>
      )}
    </>
  );
}

function Heaviest(props: {
  title: string;
  around: Subgraph;
  end: "tail" | "head";
  onPick: (item: Item) => void;
}): JSX.Element {
  const { title, around, end, onPick } = props;
  const names = new Map(around.vertices.map(({ key, value }) => [key, nameOf(value)]));
  const rows = around.edges.map((edge) => ({
    id: idOf(edgeItem(edge)),
    content: <Key text={edge[end]} name={edge.label || names.get(edge[end])} />,
    amount: edge.weight,
    onChoose: () => onPick(edgeItem(edge)),
  }));
  return <Ranking title={title} rows={rows} />;
}

async function detailsOf(key: string, signal: AbortSignal): Promise<Details> {
  const heaviest = { k: HEAVIEST_EDGES, labels: "all", signal } as const;
  const [vertex, degree, out, incoming] = await Promise.all([
    db.getVertex(key, { signal }),
    db.degree(key, { signal }),
    db.illuminate(key, heaviest),
    db.illuminate(key, { ...heaviest, direction: "in" }),
  ]);
  return { vertex, degree, out, in: incoming };
}
