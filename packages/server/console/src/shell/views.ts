import type { JSX } from "preact";
import { Documents } from "../documents/documents.js";
import { Explore } from "../explore/explore.js";
import { Playground } from "../graphql/playground.js";
import { Paths } from "../paths/paths.js";
import { Recommend } from "../recommend/recommend.js";
import { Stats } from "../stats/stats.js";
import type { Address } from "./address.js";

export interface ViewProps {
  address: Address;
}

export interface View {
  /** Its name in the address. */
  name: string;
  title: string;
  Page: (props: ViewProps) => JSX.Element;
}

/** In the order of the tabs. The first is the home page. */
export const VIEWS: readonly View[] = [
  { name: "explore", title: "Explore", Page: Explore },
  { name: "recommend", title: "Recommend", Page: Recommend },
  { name: "paths", title: "Paths", Page: Paths },
  { name: "documents", title: "Documents", Page: Documents },
  { name: "graphql", title: "GraphQL", Page: Playground },
  { name: "stats", title: "Stats", Page: Stats },
];
