import type { Ranking as Ranked, Recommendation } from "@lantern/client";
import type { JSX } from "preact";
import { useAnswer } from "../data/use-answer.js";
import { useLabels } from "../data/use-labels.js";
import { itemsAlong } from "../picture/paths-scene.js";
import { NamesSwitch, Workbench } from "../picture/workbench.js";
import { adjust, go } from "../shell/address.js";
import type { ViewProps } from "../shell/views.js";
import { nameOf } from "../text/values.js";
import { numberText } from "../text/words.js";
import { LabelChips, Segments, Slider, TextField } from "../ui/fields.js";
import { KeySearch } from "../ui/key-search.js";
import { Key } from "../ui/key.js";
import { Ranking } from "../ui/ranking.js";
import { NoSuchVertex, StartingPoints } from "../ui/starting-points.js";
import { Trail } from "../ui/trail.js";
import { WhereField } from "../ui/where-field.js";
import {
  askRecommend,
  LIMIT,
  METHODS,
  type RecommendQuery,
  recommendQueryOf,
} from "./recommend-query.js";

const startFrom = (key: string): void => go({ key: key || undefined, item: [], pick: [] });

export function Recommend({ address }: ViewProps): JSX.Element {
  const query = recommendQueryOf(address);
  const answer = useAnswer(query, (signal) => askRecommend(query, signal));
  const { items = [], scene } = answer.value ?? {};
  const names = new Map(scene?.vertices.map(({ key, value }) => [key, nameOf(value)]));
  const current = items.find(({ key }) => key === address.text("item")) ?? items.at(0);

  const whenEmpty = query.key ? (
    <NoSuchVertex missing={query.key} onChoose={startFrom} />
  ) : (
    <StartingPoints
      title="What should it point to next?"
      text="Choose a vertex to see what others like it point to, and why."
      onChoose={startFrom}
    />
  );
  return (
    <Workbench
      {...{ address, answer, whenEmpty }}
      lit={itemsAlong(current?.paths ?? [])}
      remark={answer.value && remarkOn(answer.value)}
      onOpen={(key) =>
        adjust(items.some((item) => item.key === key) ? { item: key } : { pick: key })
      }
    >
      <KeySearch label="Recommend for" value={query.key} onChange={startFrom} />
      <Controls query={query} />
      <Ranking
        title="Recommendations"
        rows={items.map((item) => ({
          id: item.key,
          content: <Key text={item.key} name={names.get(item.key)} />,
          amount: item.score,
          isCurrent: item === current,
          onChoose: () => adjust({ item: item.key }),
        }))}
      />
      {current && <Reasons item={current} captionOf={(key) => names.get(key) ?? key} />}
    </Workbench>
  );
}

function Controls({ query }: { query: RecommendQuery }): JSX.Element {
  return (
    <div class="controls">
      <Slider
        label="Limit"
        range={LIMIT}
        value={query.limit}
        onChange={(limit) => adjust({ limit })}
      />
      <Segments
        label="Method"
        choices={METHODS}
        value={query.method}
        onChange={(method) => adjust({ method })}
      />
      <TextField
        label="Prefix"
        hint="Recommend only keys that start with this"
        placeholder="Any key"
        value={query.prefix}
        onChange={(prefix) => adjust({ prefix: prefix || undefined })}
      />
      <LabelChips
        label="Labels"
        offered={useLabels(query.key)}
        value={query.labels}
        onChange={(label) => adjust({ label })}
      />
      <WhereField value={query.where} />
      <NamesSwitch />
    </div>
  );
}

function Reasons(props: { item: Recommendation; captionOf: (key: string) => string }): JSX.Element {
  const { item, captionOf } = props;
  return (
    <section class="reasons" aria-label="Why">
      <h3>Why, by share of the score</h3>
      {item.paths?.map((path) => (
        <p>
          <Trail path={path} captionOf={captionOf} />
          <span class="hint amount">
            {numberText(Math.round((1000 * path.strength) / item.score) / 10)}%
          </span>
        </p>
      ))}
    </section>
  );
}

function remarkOn({ items, truncated }: Ranked): string | undefined {
  if (truncated) return "The search ran out of budget. These are the best that it found.";
  return items.length === 0 ? "Nothing to recommend: no neighbour leads anywhere new." : undefined;
}
