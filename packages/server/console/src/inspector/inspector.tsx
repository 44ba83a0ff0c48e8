import type { ComponentChildren, JSX } from "preact";
import { idOf, type Item } from "../picture/scene.js";
import { Drawer } from "./drawer.js";
import { EdgeDetails } from "./edge-details.js";
import { VertexDetails } from "./vertex-details.js";

export function Inspector(props: {
  item: Item;
  actions: ComponentChildren;
  onPick: (item: Item) => void;
}): JSX.Element {
  const { item, actions, onPick } = props;
  const [tail, head, label = ""] = item;
  return (
    <Drawer>
      {item.length === 1 ? (
        <VertexDetails key={idOf(item)} vertexKey={tail} actions={actions} onPick={onPick} />
      ) : (
        <EdgeDetails key={idOf(item)} edge={{ tail, head, label }} onPick={onPick} />
      )}
    </Drawer>
  );
}
