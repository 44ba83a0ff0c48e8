import type { Vertex } from "@lantern/client";
import type { JSX } from "preact";
import { db } from "../data/server.js";
import { useAnswer } from "../data/use-answer.js";
import { nameOf, visibleText } from "../text/values.js";
import { Code } from "./code.js";
import { keysStartingWith } from "./key-search.js";
import { Key } from "./key.js";
import { Failure, Notice } from "./notice.js";

const OFFERS = 8;
const PORT = location.port === "6380" || location.port === "" ? "" : ` -p ${location.port}`;
const FIRST_WRITES = `lantern${PORT} add edge alice bob 1\nlantern${PORT} import edges.csv`;

interface Offer {
  onChoose: (key: string) => void;
}

/** What a view shows until it has a key. */
export function StartingPoints(props: Offer & { title: string; text: string }): JSX.Element | null {
  const { value: isEmpty, error } = useAnswer("is it empty", isGraphEmpty);
  const { value = [] } = useAnswer(isEmpty === true, startingPoints, "once");
  if (isEmpty === undefined) return error ? <Failure error={error} /> : null;
  if (isEmpty) {
    return (
      <Notice title="The graph is empty">
        <p>Write something, and it will appear here.</p>
        <Code text={FIRST_WRITES} />
      </Notice>
    );
  }
  return (
    <Notice title={props.title}>
      <p>{props.text}</p>
      <KeyChips vertices={value} onChoose={props.onChoose} />
    </Notice>
  );
}

export function NoSuchVertex({ missing, onChoose }: Offer & { missing: string }): JSX.Element {
  const { value = [] } = useAnswer(missing, (signal) => keysStartingWith(missing, signal));
  return (
    <Notice title={`There is no vertex “${visibleText(missing, 60)}”`}>
      <p>
        It may have expired, or not be written yet. {value.length > 0 && "These keys are close:"}
      </p>
      <KeyChips vertices={value} onChoose={onChoose} />
    </Notice>
  );
}

function KeyChips({ vertices, onChoose }: Offer & { vertices: Vertex[] }): JSX.Element {
  return (
    <div class="chips">
      {vertices.map(({ key, value }) => (
        <button key={key} class="chip" title={nameOf(value)} onClick={() => onChoose(key)}>
          <Key text={key} />
        </button>
      ))}
    </div>
  );
}

async function isGraphEmpty(signal: AbortSignal): Promise<boolean> {
  const { vertices, cursor } = await db.scanVertices({ limit: 1, signal });
  return vertices.length === 0 && cursor === undefined;
}

/** The vertices with the most weight going out, or else just the first few. */
async function startingPoints(signal: AbortSignal): Promise<Vertex[]> {
  const heaviest = await db.top({ direction: "out", limit: OFFERS, signal }).catch(() => []);
  if (heaviest.length === 0) return (await db.scanVertices({ limit: OFFERS, signal })).vertices;
  const vertices = await db.getVertices(
    heaviest.map(({ key }) => key),
    { signal },
  );
  return vertices.filter((vertex) => vertex !== undefined);
}
