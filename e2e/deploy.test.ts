// What can be known of deploy/ without a container engine: the server takes what each file gives it.
import { describe, expect, test } from "vitest";
import { parseCommandLine } from "../packages/server/dist/settings/command-line.js";
import { resolveSettings } from "../packages/server/dist/settings/resolve-settings.js";
import { SETTINGS, variableOf } from "../packages/server/dist/settings/table.js";
import { readDeployFile, SECRET } from "./support/deploy-files.js";

const VARIABLES = Object.keys(SETTINGS).map(variableOf);

function settingsOf(args, env) {
  // The server passes over a variable that it does not know.
  expect(VARIABLES).toEqual(expect.arrayContaining(Object.keys(env)));
  return resolveSettings(parseCommandLine(args, env).options);
}

test("the single server's compose file keeps its data on its volume", () => {
  const [{ services }] = readDeployFile("compose.yaml");
  const { dataDir } = settingsOf([], services.lantern.environment);
  expect(services.lantern.volumes).toEqual([`data:${dataDir}`]);
});

test("the cluster's compose file points three named nodes at its three NATS servers", () => {
  const [{ services }] = readDeployFile("compose.cluster.yaml");
  const names = (prefix) => Object.keys(services).filter((name) => name.startsWith(prefix));
  expect([names("lantern").length, names("nats").length]).toEqual([3, 3]);
  for (const name of names("lantern")) {
    const { command, environment } = services[name];
    expect(settingsOf(command, environment)).toMatchObject({
      nodeName: name,
      nats: names("nats").map((host) => `nats://${host}:4222`),
      adminTokens: [SECRET],
    });
  }
});

describe("the Kubernetes manifests", () => {
  const [{ resources }] = readDeployFile("kubernetes/kustomization.yaml");
  const objects = resources.flatMap((file) => readDeployFile(`kubernetes/${file}`));
  const find = (kind, name) =>
    objects.find((one) => one.kind === kind && one.metadata.name === name).spec;

  test("give a node settings that it takes, and the name of each NATS pod", () => {
    const pod = find("StatefulSet", "lantern").template.spec;
    const [{ args = [], env, ports }] = pod.containers;
    const given = Object.fromEntries(env.map(({ name, value = SECRET }) => [name, value]));
    const { replicas, serviceName } = find("StatefulSet", "lantern-nats");
    expect(settingsOf(args, given)).toMatchObject({
      port: ports[0].containerPort,
      natsReplicas: replicas,
      nats: [0, 1, 2].map((index) => `nats://lantern-nats-${index}.${serviceName}:4222`),
    });
    expect(pod.enableServiceLinks).toBe(false);
  });

  test("give NATS the flags of the compose file, which a system test runs", () => {
    const flagsOf = (words) => words.map((word) => word.split("=")[0]).sort();
    const [{ services }] = readDeployFile("compose.cluster.yaml");
    const [{ args }] = find("StatefulSet", "lantern-nats").template.spec.containers;
    expect(flagsOf(args)).toEqual(flagsOf(services["nats-1"].command));
  });

  test.each(["lantern", "lantern-nats"])("select, probe and protect the pods of %s", (name) => {
    const { selector, serviceName, template } = find("StatefulSet", name);
    const { labels } = template.metadata;
    expect(selector.matchLabels).toEqual(labels);
    expect(find("Service", serviceName)).toMatchObject({ clusterIP: "None", selector: labels });
    expect(find("PodDisruptionBudget", name)).toEqual({ maxUnavailable: 1, selector });
    const [{ ports, startupProbe, readinessProbe, livenessProbe }] = template.spec.containers;
    for (const { httpGet } of [startupProbe, readinessProbe, livenessProbe]) {
      expect(ports.map((port) => port.name)).toContain(httpGet.port);
    }
  });
});
