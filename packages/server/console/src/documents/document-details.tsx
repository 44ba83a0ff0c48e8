import type { Doc } from "@lantern/client";
import type { JSX } from "preact";
import { TimeLeft } from "../inspector/time-left.js";
import { linkTo } from "../shell/address.js";
import { visibleText } from "../text/values.js";
import { Code } from "../ui/code.js";
import { Facts } from "../ui/facts.js";

export function DocumentDetails({ doc }: { doc: Doc }): JSX.Element {
  const { ref, attributes, expiresAt } = doc;
  return (
    <>
      <h3>Document</h3>
      <h2>{visibleText(ref.gid, 4096)}</h2>
      <div class="actions">
        <a
          class="button"
          href={linkTo("explore", { key: doc.key, direction: "both", step: 1, k: 20 })}
        >
          Explore its connections
        </a>
      </div>
      <Facts
        facts={{
          Type: visibleText(ref.gtype),
          "Time left": <TimeLeft expiresAt={expiresAt} />,
        }}
      />
      <Code text={JSON.stringify(attributes, null, 2)} isJson />
    </>
  );
}
