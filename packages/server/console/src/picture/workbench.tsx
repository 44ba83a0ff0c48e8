import type { ComponentChildren, JSX } from "preact";
import { useObservable } from "../data/observable.js";
import type { Answer } from "../data/use-answer.js";
import { Inspector } from "../inspector/inspector.js";
import { type Address, address as currentAddress, adjust } from "../shell/address.js";
import { Switch } from "../ui/fields.js";
import { Failure } from "../ui/notice.js";
import { Picture, type PictureProps } from "./picture.js";
import type { Item, Scene } from "./scene.js";

interface WorkbenchProps extends Pick<PictureProps, "lit" | "onOpen"> {
  address: Address;
  answer: Answer<{ scene: Scene } | undefined>;
  /** Shown in place of a scene without vertices. */
  whenEmpty: ComponentChildren;
  /** A remark over the picture. */
  remark?: ComponentChildren;
  /** Buttons for the vertex that is picked. */
  actions?: ComponentChildren;
  /** The question's controls, and the answer as a list. */
  children: ComponentChildren;
}

export const pick = (item: Item): void => adjust({ pick: item });

/** What the views that draw have in common: a panel, the picture and the inspector. */
export function Workbench(props: WorkbenchProps): JSX.Element {
  const { address, answer, lit, onOpen, remark } = props;
  const scene = answer.value?.scene;
  const showsNames = showsNamesAt(address);
  const picked = address.list("pick");

  return (
    <main class="workbench">
      <section class="panel" aria-label="Query">
        {props.children}
      </section>
      <section class="stage" aria-label="Picture" aria-busy={answer.isWaiting}>
        {scene !== undefined && scene.vertices.length > 0 ? (
          <>
            <Picture {...{ scene, showsNames, picked, lit, onOpen }} onPick={pick} />
            {remark && (
              <p class="remark" role="status">
                {remark}
              </p>
            )}
          </>
        ) : answer.error ? (
          <Failure error={answer.error} />
        ) : (
          !answer.isWaiting && props.whenEmpty
        )}
      </section>
      {picked[0] && <Inspector item={picked} onPick={pick} actions={props.actions} />}
    </main>
  );
}

/** A recommendation is of little use without its name. */
const showsNamesAt = (address: Address): boolean =>
  address.flag("names", address.view === "recommend");

export function NamesSwitch(): JSX.Element {
  return (
    <Switch
      label="Names"
      hint="In place of keys"
      value={showsNamesAt(useObservable(currentAddress))}
      onChange={(names) => adjust({ names: String(names) })}
    />
  );
}
