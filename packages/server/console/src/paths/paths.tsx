import type { JSX } from "preact";
import { useAnswer } from "../data/use-answer.js";
import { useLabels } from "../data/use-labels.js";
import { DIRECTIONS } from "../explore/explore-query.js";
import { itemsAlong } from "../picture/paths-scene.js";
import { idOf } from "../picture/scene.js";
import { NamesSwitch, Workbench } from "../picture/workbench.js";
import { adjust, go } from "../shell/address.js";
import type { ViewProps } from "../shell/views.js";
import { countText } from "../text/words.js";
import { LabelChips, Segments, Slider, TextField } from "../ui/fields.js";
import { KeySearch } from "../ui/key-search.js";
import { Ranking } from "../ui/ranking.js";
import { NoSuchVertex, StartingPoints } from "../ui/starting-points.js";
import { Trail } from "../ui/trail.js";
import {
  askPaths,
  FINDS,
  type FoundPaths,
  HOPS,
  LEAST_HOPS,
  LIMIT,
  type PathsQuery,
  pathsQueryOf,
} from "./paths-query.js";

const setEnd = (end: "key" | "to") => (key: string) =>
  go({ [end]: key || undefined, via: [], pick: [] });

export function Paths({ address }: ViewProps): JSX.Element {
  const query = pathsQueryOf(address);
  const answer = useAnswer(query, (signal) => askPaths(query, signal));
  const paths = answer.value?.paths ?? [];
  const via = idOf(address.list("via"));
  const current = paths.find(({ keys }) => idOf(keys) === via) ?? paths.at(0);
  const isCycles = query.find === "cycles";

  return (
    <Workbench
      {...{ address, answer }}
      whenEmpty={<Prompt query={query} />}
      lit={itemsAlong(current ? [current] : [])}
      remark={answer.value && remarkOn(answer.value, query)}
    >
      <div class="controls">
        <KeySearch
          label={isCycles ? "Through" : "From"}
          value={query.key}
          onChange={setEnd("key")}
        />
        {!isCycles && <KeySearch label="To" value={query.to} onChange={setEnd("to")} />}
      </div>
      <Controls query={query} />
      <Ranking
        title={isCycles ? "Cycles, shortest first" : "Paths, shortest first"}
        rows={paths.map((path) => ({
          id: idOf(path.keys),
          content: <Trail path={path} />,
          isCurrent: path === current,
          onChoose: () => adjust({ via: path.keys }),
        }))}
      />
    </Workbench>
  );
}

function Prompt({ query: { find, key, to } }: { query: PathsQuery }): JSX.Element {
  if (key !== "" && (find === "cycles" || to !== "")) {
    return <NoSuchVertex missing={key} onChoose={setEnd("key")} />;
  }
  return (
    <StartingPoints
      title={find === "cycles" ? "Is a vertex part of a ring?" : "How are two vertices linked?"}
      text={key === "" ? "Choose where to start." : "Now choose where to end."}
      onChoose={setEnd(key === "" ? "key" : "to")}
    />
  );
}

function Controls({ query }: { query: PathsQuery }): JSX.Element {
  return (
    <div class="controls">
      <Segments
        label="Find"
        choices={FINDS}
        value={query.find}
        onChange={(find) => adjust({ find })}
      />
      <Slider
        label="Min hops"
        range={LEAST_HOPS}
        value={query.minHops}
        onChange={(minHops) => adjust({ minHops, maxHops: Math.max(minHops, query.maxHops) })}
      />
      <Slider
        label="Max hops"
        range={HOPS}
        value={query.maxHops}
        onChange={(maxHops) => adjust({ maxHops })}
      />
      <Slider
        label="Limit"
        range={LIMIT}
        value={query.limit}
        onChange={(limit) => adjust({ limit })}
      />
      {query.find === "paths" && (
        <Segments
          label="Direction"
          choices={DIRECTIONS}
          value={query.direction}
          onChange={(direction) => adjust({ direction })}
        />
      )}
      <TextField
        label="Min weight"
        hint="Cross only edges that weigh at least this"
        placeholder="Any"
        value={query.minWeight}
        onChange={(minWeight) => adjust({ minWeight: minWeight || undefined })}
      />
      <LabelChips
        label="Labels"
        offered={useLabels(query.key)}
        value={query.labels}
        onChange={(label) => adjust({ label })}
      />
      <NamesSwitch />
    </div>
  );
}

function remarkOn({ scene, paths, truncated }: FoundPaths, query: PathsQuery): string | undefined {
  if (truncated) return "The search ran out of budget, so there may be more.";
  if (paths.length > 0) return undefined;
  if (scene.vertices.at(-1)?.value === undefined) return "The vertex to end at does not exist.";
  return `No ${query.find} within ${countText(query.maxHops, "hop")}.`;
}
