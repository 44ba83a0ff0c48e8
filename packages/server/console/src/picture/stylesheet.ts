import type { StylesheetJson } from "cytoscape";

const TONES = ["glow", "vertex-far", "kind-0", "kind-1", "kind-2", "kind-3", "kind-4"];

const ARROW = {
  "curve-style": "bezier",
  "control-point-step-size": 16,
  "target-arrow-shape": "triangle",
  "target-distance-from-node": 2,
  "arrow-scale": 0.7,
};

/** A colour of the current theme. */
export const themeColour = (name: string): string =>
  getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();

/** Each property is paid for by each element, so the edges of a crowded picture are bare lines. */
export function stylesheet(isCrowded: boolean): StylesheetJson {
  const [ink, stage, glow, edge] = ["ink", "stage", "glow", "edge"].map(themeColour);
  const seedScale = isCrowded ? 2 : 1;
  const line = (colour: string): object => ({ "line-color": colour, "target-arrow-color": colour });
  const caption = {
    label: "data(caption)",
    color: ink,
    "font-family": "Inter Variable, system-ui, sans-serif",
    "text-outline-color": stage,
    "text-outline-width": 1.5,
  };
  const rules: Record<string, object> = {
    core: { "active-bg-opacity": 0 },
    ":active": { "overlay-opacity": 0 },
    node: {
      ...caption,
      width: "data(size)",
      height: "data(size)",
      "border-width": 1.5,
      "border-color": stage,
      "font-size": 11,
      "font-weight": 500,
      "min-zoomed-font-size": isCrowded ? 9 : 0,
      "text-valign": "bottom",
      "text-margin-y": 4,
    },
    ...Object.fromEntries(
      TONES.map((tone) => [`node[tone="${tone}"]`, { "background-color": themeColour(tone) }]),
    ),
    'node[side="right"]': {
      "text-valign": "center",
      "text-halign": "right",
      "text-margin-x": 7,
      "text-margin-y": 0,
    },
    'node[role="seed"]': {
      width: 26 * seedScale,
      height: 26 * seedScale,
      "border-width": 0,
      "underlay-shape": "ellipse",
      "underlay-color": glow,
      "underlay-opacity": 0.2,
      "underlay-padding": 9 * seedScale,
      "text-margin-y": 11 * seedScale,
      "text-outline-width": 2 * seedScale,
      "font-size": 13 * seedScale,
      "font-weight": 700,
      "min-zoomed-font-size": 0,
      "z-index": 2,
    },
    edge: {
      width: "data(size)",
      ...(isCrowded ? { "line-color": edge } : { ...ARROW, ...line(edge) }),
    },
    // A bare line from a vertex to itself would not show.
    "edge:loop": { ...ARROW, "control-point-step-size": 28, ...line(edge) },
    'edge[tone="danger"]': { ...line(themeColour("danger")), "line-style": "dashed" },
    "node.dim": { "background-opacity": 0.5, "text-opacity": 0.62 },
    "edge.dim": { "line-opacity": 0.55 },
    "edge.lit": { "z-index": 1, ...ARROW },
    'edge.lit[tone="edge"]': line(themeColour("edge-lit")),
    'edge[side="around"]': { "curve-style": "unbundled-bezier", "control-point-distances": -50 },
    "node.lit": { "min-zoomed-font-size": 0, "z-index": 1 },
    "node.picked": { "outline-width": 1.5, "outline-offset": 2, "outline-color": ink },
    "edge.picked, edge.pointed": { ...caption, "font-size": 10, "z-index": 2, ...line(glow) },
  };
  return Object.entries(rules).map(([selector, style]) => ({ selector, style }));
}
