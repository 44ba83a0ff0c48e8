import type { JSX } from "preact";
import { db } from "../data/server.js";
import { useAnswer } from "../data/use-answer.js";
import type { EdgeName, Item } from "../picture/scene.js";
import { labelText } from "../text/values.js";
import { Facts } from "../ui/facts.js";
import { Key } from "../ui/key.js";
import { Failure } from "../ui/notice.js";
import { TimeLeft } from "./time-left.js";

export function EdgeDetails(props: { edge: EdgeName; onPick: (item: Item) => void }): JSX.Element {
  const { tail, head, label } = props.edge;
  const answer = useAnswer(props.edge, (signal) => db.getEdge(tail, head, { label, signal }));
  const end = (key: string): JSX.Element => (
    <button class="link" onClick={() => props.onPick([key])}>
      <Key text={key} />
    </button>
  );
  return (
    <>
      <h3>Edge</h3>
      <h2>
        {end(tail)} <span class="quiet">→</span> {end(head)}
      </h2>
      {answer.value ? (
        <Facts
          facts={{
            Weight: String(answer.value.weight),
            Label: labelText(label),
            "Time left": <TimeLeft expiresAt={answer.value.expiresAt} />,
          }}
        />
      ) : answer.error ? (
        <Failure error={answer.error} />
      ) : (
        !answer.isWaiting && <p class="quiet">It has expired, or was deleted.</p>
      )}
    </>
  );
}
