import type { JSX } from "preact";
import { useAnswer } from "../data/use-answer.js";
import { useLabels } from "../data/use-labels.js";
import type { Scene } from "../picture/scene.js";
import { NamesSwitch, pick, Workbench } from "../picture/workbench.js";
import { adjust, go } from "../shell/address.js";
import type { ViewProps } from "../shell/views.js";
import { nameOf } from "../text/values.js";
import { countText, numberText } from "../text/words.js";
import { LabelChips, Segments, Select, Slider, Switch } from "../ui/fields.js";
import { KeySearch } from "../ui/key-search.js";
import { Key } from "../ui/key.js";
import { Ranking } from "../ui/ranking.js";
import { NoSuchVertex, StartingPoints } from "../ui/starting-points.js";
import { WhereField } from "../ui/where-field.js";
import {
  askExplore,
  DIRECTIONS,
  type ExploreQuery,
  exploreQueryOf,
  K,
  MAX_EXPANDED,
  STEP,
  TREES,
} from "./explore-query.js";
import { MAX_DRAWN_EDGES } from "./neighbourhood.js";

const startFrom = (key: string): void => go({ key: key || undefined, expand: [], pick: [] });

export function Explore({ address }: ViewProps): JSX.Element {
  const query = exploreQueryOf(address);
  const { key, expanded } = query;
  const answer = useAnswer(query, (signal) => askExplore(query, signal));
  const scene = answer.value?.scene;
  const picked = address.list("pick");

  function expand(other: string): void {
    const isOpen = other === key || expanded.includes(other);
    if (isOpen || expanded.length === MAX_EXPANDED) pick([other]);
    else go({ expand: [...expanded, other], pick: other });
  }
  const collapse = (other: string): void => go({ expand: expanded.filter((k) => k !== other) });

  const actions = picked[0] !== key && (
    <>
      <button
        class="button"
        onClick={() => (expanded.includes(picked[0]) ? collapse : expand)(picked[0])}
      >
        {expanded.includes(picked[0]) ? "Collapse" : "Expand"}
      </button>
      <button class="button" onClick={() => startFrom(picked[0])}>
        Start here
      </button>
    </>
  );
  const whenEmpty = key ? (
    <NoSuchVertex missing={key} onChoose={startFrom} />
  ) : (
    <StartingPoints
      title="See what is near a vertex"
      text="Search for a key, or start from one of these."
      onChoose={startFrom}
    />
  );

  return (
    <Workbench
      {...{ address, answer, actions, whenEmpty }}
      remark={answer.value && remarkOn(answer.value, query)}
      onOpen={expand}
    >
      <KeySearch label="Search for a key" value={key} onChange={startFrom} />
      <Controls query={query} scene={scene} />
      <Ranking
        title="Vertices"
        rows={(scene?.vertices ?? []).map((vertex) => ({
          id: vertex.key,
          content: (
            <>
              <Key text={vertex.key} name={nameOf(vertex.value)} />
              <span class="hint">{vertex.depth > 0 && countText(vertex.depth, "step")}</span>
            </>
          ),
          isCurrent: picked.length === 1 && picked[0] === vertex.key,
          onChoose: () => pick([vertex.key]),
        }))}
      />
    </Workbench>
  );
}

function Controls(props: { query: ExploreQuery; scene?: Scene }): JSX.Element {
  const { query, scene } = props;
  return (
    <div class="controls">
      <Slider
        label="Step"
        hint="How far to walk"
        range={STEP}
        value={query.step}
        onChange={(step) => adjust({ step })}
      />
      <Slider
        label="Top k"
        hint="How many edges to keep at each vertex"
        range={K}
        value={query.k}
        onChange={(k) => adjust({ k })}
      />
      <Segments
        label="Direction"
        choices={DIRECTIONS}
        value={query.direction}
        onChange={(direction) => adjust({ direction })}
      />
      <Select
        label="Tree"
        choices={{ none: "None", ...TREES }}
        value={query.tree ?? "none"}
        onChange={(tree) => adjust({ tree: tree !== "none" && tree })}
      />
      <LabelChips
        label="Labels"
        offered={useLabels(query.key, scene?.edges)}
        value={query.labels}
        onChange={(label) => adjust({ label })}
      />
      <WhereField value={query.where} />
      <Switch
        label="TF-IDF"
        hint="Favour the specific"
        value={query.tfidf}
        onChange={(tfidf) => adjust({ tfidf })}
      />
      <NamesSwitch />
    </div>
  );
}

function remarkOn(
  { scene, isCut }: { scene: Scene; isCut: boolean },
  { direction, labels, where, expanded }: ExploreQuery,
): string | undefined {
  if (isCut) return `Only the nearest ${numberText(MAX_DRAWN_EDGES)} edges are drawn.`;
  if (expanded.length === MAX_EXPANDED)
    return `${MAX_EXPANDED} vertices are expanded: no more can be.`;
  if (scene.edges.length > 0) return undefined;
  if (where !== undefined) return "No neighbour passes the filter.";
  const edges = labels.length > 0 ? "edges with those labels" : "edges";
  if (direction === "both") return `This vertex has no ${edges}.`;
  return `No ${edges} lead ${direction}. Try the other direction.`;
}
