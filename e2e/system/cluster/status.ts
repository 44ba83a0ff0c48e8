import { expect } from "vitest";

export async function clusterStatus(node: { url: string }, digests = false) {
  const response = await fetch(`${node.url}/lantern.v1.AdminService/GetClusterStatus`, {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify({ digests }),
  });
  return response.json();
}

export const PATIENTLY = { timeout: 60_000, interval: 200 };

/** Waits until that many members have given a digest of one sequence, which must all be the same. */
export async function expectOneState(node: { url: string }, memberCount: number) {
  let digests = [];
  const count = async () => {
    const { members = [] } = await clusterStatus(node, true);
    digests = members.flatMap((member) => member.digest ?? []);
    return digests.length;
  };
  await expect.poll(count, PATIENTLY).toBe(memberCount);
  expect(new Set(digests).size).toBe(1);
  return digests[0];
}
