// seeds → their items ← others who have those, the peers → the peers' items.
//
// It is of the RP3-beta family, pruned in the middle: only the peers most like the seeds take the
// last step. The constants were chosen on MovieLens, on validation splits cut from the training part.
import { bestFirst, byScore } from "../explore/best-first.js";
import { type Explorer, SAMPLE_EDGES } from "../explore/explorer.js";
import { SIDES } from "../sides.js";
import { fitVotes, type PeerRows, spread } from "./fit-votes.js";
import { type ProfileItem, readProfile } from "./profile.js";
import type { Scoring, Trail } from "./scoring.js";

/** The most edges followed back from one item. A popular one says little about any of its fans. */
const MAX_FANS = 300;
/** How many of the largest overlaps have their degree counted, and how many of those become peers. */
const CANDIDATES = 160;
const PEERS = 80;

/** An item of the seeds that a peer has too, and its part in their overlap. */
interface Bridge {
  item: ProfileItem;
  share: number;
}

export class ThreeStepWalk implements Scoring {
  readonly scores: Float64Array;
  readonly #explorer: Explorer;
  readonly #profile: ProfileItem[];
  /** Where each item's rows begin. Their weights become what the item adds to each overlap. */
  readonly #fanStarts: number[] = [];
  readonly #overlaps: Float64Array;
  readonly #peers: number[];
  readonly #rows: PeerRows;
  readonly #votes: number[];

  constructor(explorer: Explorer, seeds: number[]) {
    this.#explorer = explorer;
    explorer.reserved = Math.floor((2 * explorer.budgetLeft) / 3);
    this.#profile = readProfile(explorer, seeds);
    explorer.reserved = Math.floor(explorer.budgetLeft / 2);
    const overlaps = (this.#overlaps = this.#stepBack());
    for (const seed of seeds) overlaps[seed] = 0;
    explorer.reserved = 0;
    this.#peers = this.#choosePeers();
    this.#rows = this.#stepOn();
    this.scores = new Float64Array(explorer.met.size);
    const peerOverlaps = this.#peers.map((peer) => overlaps[peer]);
    this.#votes = fitVotes(this.#rows, peerOverlaps, this.scores);
    spread(this.#rows, this.#votes, this.scores);
  }

  *trailsTo(items: number[], count: number): Iterable<Trail[]> {
    const { starts, fars, weights } = this.#rows;
    const bridges = this.#bridges(count);
    const voters = new Map(items.map((item) => [item, [] as { peer: number; vote: number }[]]));
    this.#votes.forEach((vote, peer) => {
      for (let row = starts[peer]; row < starts[peer + 1]; row++) {
        voters.get(fars[row])?.push({ peer, vote: vote * weights[row] });
      }
    });
    for (const [end, votes] of voters) {
      yield votes.flatMap(({ peer, vote }) =>
        bridges[peer].map(({ item: { seed, position }, share }) => {
          const positions = [seed, position, this.#peers[peer], end].slice(
            seed === position ? 1 : 0,
          );
          const sidesAt: Trail["sidesAt"] = (hop) =>
            hop === positions.length - 3 ? SIDES.in : SIDES.out;
          return { positions, sidesAt, strength: vote * share };
        }),
      );
    }
  }

  /**
   * Returns each vertex's overlap with the seeds. A shared item counts for the lighter of the two
   * edges, so nobody becomes a peer by piling weight on one, and for less the more fans it has.
   */
  #stepBack(): Float64Array {
    const explorer = this.#explorer;
    const starts = this.#fanStarts;
    for (const { position } of this.#profile) {
      starts.push(explorer.rows.count);
      explorer.read(position, SIDES.in, MAX_FANS);
    }
    starts.push(explorer.rows.count);

    const { fars, weights } = explorer.rows;
    const overlaps = new Float64Array(explorer.met.size);
    const heaviest = this.#profile.at(0)?.weight ?? 1;
    for (let index = 0; index < this.#profile.length; index++) {
      const own = this.#profile[index].weight;
      const end = starts[index + 1];
      const rarity = 1 / Math.sqrt(Math.sqrt(end - starts[index]));
      for (let row = starts[index]; row < end; row++) {
        weights[row] = ((weights[row] < own ? weights[row] : own) / heaviest) * rarity;
        overlaps[fars[row]] += weights[row];
      }
    }
    return overlaps;
  }

  /** Most alike first, by overlap over the root of the degree, as in a cosine. */
  #choosePeers(): number[] {
    const explorer = this.#explorer;
    const candidates = bestFirst(this.#overlaps, CANDIDATES, explorer.keyAt);
    const likeness = candidates.map(
      (at) => this.#overlaps[at] / Math.sqrt(explorer.degree(at, SIDES.out, SAMPLE_EDGES)),
    );
    const order = candidates.map((_, index) => index);
    order.sort(byScore(likeness, (index) => explorer.keyAt(candidates[index])));
    return order.slice(0, PEERS).map((index) => candidates[index]);
  }

  #stepOn(): PeerRows {
    const explorer = this.#explorer;
    const { rows } = explorer;
    const starts = [rows.count];
    for (const peer of this.#peers) {
      explorer.read(peer, SIDES.out, SAMPLE_EDGES);
      starts.push(rows.count);
    }
    return { starts, fars: rows.fars, weights: rows.weights };
  }

  /** The `count` strongest for each peer. */
  #bridges(count: number): Bridge[][] {
    const { keyAt } = this.#explorer;
    const { fars, weights } = this.#explorer.rows;
    const starts = this.#fanStarts;
    const byPeer = new Map(this.#peers.map((peer) => [peer, [] as Bridge[]]));
    this.#profile.forEach((item, index) => {
      for (let row = starts[index]; row < starts[index + 1]; row++) {
        byPeer.get(fars[row])?.push({ item, share: weights[row] / this.#overlaps[fars[row]] });
      }
    });
    const strongestFirst = (a: Bridge, b: Bridge): number =>
      b.share - a.share || (keyAt(a.item.position) < keyAt(b.item.position) ? -1 : 1);
    return [...byPeer.values()].map((bridges) => bridges.sort(strongestFirst).slice(0, count));
  }
}
