import type { Command } from "../command.js";

export type LoadCommand = () => Promise<{ default: Command }>;

/** Every command, by the section of the help that lists it. A name is one word or two. */
export const SECTIONS: Record<string, Record<string, LoadCommand>> = {
  Vertices: {
    "put vertex": () => import("./put-vertex.js"),
    "get vertex": () => import("./get-vertex.js"),
    "get vertices": () => import("./get-vertices.js"),
    "renew vertex": () => import("./renew-vertex.js"),
    "delete vertex": () => import("./delete-vertex.js"),
    "delete vertices": () => import("./delete-vertices.js"),
    "scan vertices": () => import("./scan-vertices.js"),
  },
  Edges: {
    "put edge": () => import("./put-edge.js"),
    "add edge": () => import("./add-edge.js"),
    "get edge": () => import("./get-edge.js"),
    "renew edge": () => import("./renew-edge.js"),
    "delete edge": () => import("./delete-edge.js"),
    "scan edges": () => import("./scan-edges.js"),
    edges: () => import("./edges.js"),
    degree: () => import("./degree.js"),
    "half-life": () => import("./half-life.js"),
  },
  Queries: {
    illuminate: () => import("./illuminate.js"),
    recommend: () => import("./recommend.js"),
    similar: () => import("./similar.js"),
    community: () => import("./community.js"),
    top: () => import("./top.js"),
    paths: () => import("./paths.js"),
    cycles: () => import("./cycles.js"),
    watch: () => import("./watch.js"),
    analyze: () => import("./analyze.js"),
  },
  Documents: {
    "docs create": () => import("./docs-create.js"),
    "docs put": () => import("./docs-put.js"),
    "docs get": () => import("./docs-get.js"),
    "docs edit": () => import("./docs-edit.js"),
    "docs delete": () => import("./docs-delete.js"),
    "docs connect": () => import("./docs-connect.js"),
    "docs search": () => import("./docs-search.js"),
    "docs aggregate": () => import("./docs-aggregate.js"),
    "docs traverse": () => import("./docs-traverse.js"),
    "docs types": () => import("./docs-types.js"),
    "docs me": () => import("./docs-me.js"),
    publish: () => import("./publish.js"),
    subscribe: () => import("./subscribe.js"),
    "schema pull": () => import("./schema-pull.js"),
    "schema plan": () => import("./schema-plan.js"),
    "schema apply": () => import("./schema-apply.js"),
  },
  Files: {
    import: () => import("./import.js"),
    export: () => import("./export.js"),
  },
  Server: {
    serve: () => import("./serve.js"),
    stats: () => import("./stats.js"),
    "cluster status": () => import("./cluster-status.js"),
    backup: () => import("./backup.js"),
    restore: () => import("./restore.js"),
    login: () => import("./login.js"),
    logout: () => import("./logout.js"),
    token: () => import("./token.js"),
  },
  Shell: {
    help: () => import("./help.js"),
    exit: () => import("./exit.js"),
  },
};

export const COMMANDS: ReadonlyMap<string, LoadCommand> = new Map(
  Object.values(SECTIONS).flatMap((section) => Object.entries(section)),
);
