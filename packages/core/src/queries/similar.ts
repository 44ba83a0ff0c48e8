// Finds candidates through the vertex's neighbours, rarest first, which also bounds each one's
// score. Then it reads the candidates with the best bounds until no other could beat them.
//
// A score is exact even when the budget runs out, except that Adamic-Adar then misses the
// neighbours that it could not read in full.
import type { SimilarRequest } from "../api/query-requests.js";
import type { Ranking } from "../api/query-types.js";
import { checkLabel } from "../store/checks.js";
import { IN, OUT, type Side } from "../store/port-table.js";
import type { Store } from "../store/store.js";
import { AnswerBuilder } from "./explore/answer-builder.js";
import { bestFirst, GIVE_UP } from "./explore/best-first.js";
import { ExactSum } from "./explore/exact-sum.js";
import { explore, type Explorer } from "./explore/explorer.js";
import { SIDES } from "./sides.js";

/** Keeps a bound above its score, whatever the rounding of each. */
const MARGIN = 1 + 2 ** -30;
const ALONG = { [OUT]: SIDES.out, [IN]: SIDES.in };
const BACK = { [OUT]: SIDES.in, [IN]: SIDES.out };

const products = new ExactSum();
const squares = new ExactSum();

interface Neighbour {
  position: number;
  side: Side;
  /** As a share of the heaviest. */
  weight: number;
}

export function similar(store: Store, request: SimilarRequest): Ranking {
  checkLabel("prefix", request.prefix, store.limits);
  return explore(store, request, "positive", (explorer) => {
    const [own] = explorer.meet("key", [request.key]);
    if (own === undefined) return { items: [], truncated: false };
    const answer = new AnswerBuilder(store.limits);
    const comparison = new Comparison(explorer, request, own);
    const scores = comparison.bounds();
    const best = bestFirst(scores, answer.limit(request.limit), explorer.keyAt, (position) => {
      if (position === own || !explorer.keyAt(position).startsWith(request.prefix)) return 0;
      return request.measure === "adamic_adar" ? scores[position] : comparison.scoreOf(position);
    });
    const items = best.map((position) => answer.item(explorer.keyAt(position), scores[position]));
    return { items, truncated: explorer.truncated };
  });
}

class Comparison {
  readonly #explorer: Explorer;
  readonly #request: SimilarRequest;
  readonly #neighbours: Neighbour[];
  /** The vertex's own weight for each neighbour, at twice its position plus its side; else -1. */
  readonly #ownWeights: Float64Array;
  readonly #ownSquares: number;

  constructor(explorer: Explorer, request: SimilarRequest, own: number) {
    this.#explorer = explorer;
    this.#request = request;
    explorer.reserved = Math.floor((2 * explorer.budgetLeft) / 3);
    const neighbours: Neighbour[] = (this.#neighbours = []);
    for (const side of SIDES[request.direction]) {
      explorer.read(own, ALONG[side]);
      for (let row = neighbours.length; row < explorer.rows.count; row++) {
        neighbours.push({
          position: explorer.rows.fars[row],
          side,
          weight: explorer.rows.weights[row],
        });
      }
    }
    const heaviest = this.#heaviestRow();
    this.#ownWeights = new Float64Array(2 * explorer.met.size).fill(-1);
    squares.clear();
    for (const neighbour of neighbours) {
      neighbour.weight /= heaviest;
      this.#ownWeights[2 * neighbour.position + neighbour.side] = neighbour.weight;
      squares.add(neighbour.weight * neighbour.weight);
    }
    this.#ownSquares = squares.value;
  }

  /** By position, the most that each vertex can score. For Adamic-Adar it is the score. */
  bounds(): Float64Array {
    const explorer = this.#explorer;
    const { measure } = this.#request;
    explorer.reserved = measure === "adamic_adar" ? 0 : Math.floor(explorer.budgetLeft / 2);
    const totals: number[] = [];
    for (const { position, side, weight } of this.#rarestFirst()) {
      explorer.rows.count = 0;
      const isWhole = explorer.read(position, BACK[side]);
      const { fars, count: rowCount } = explorer.rows;
      let term = measure === "cosine" ? weight * weight : 1;
      if (measure === "adamic_adar") term = isWhole && rowCount > 1 ? 1 / Math.log(rowCount) : 0;
      while (totals.length < explorer.met.size) totals.push(0);
      for (let row = 0; row < rowCount; row++) totals[fars[row]] += term;
    }
    explorer.reserved = 0;
    return Float64Array.from(totals, (total) => {
      if (measure === "cosine") return MARGIN * Math.sqrt(total / this.#ownSquares);
      return measure === "jaccard" ? total / this.#neighbours.length : total;
    });
  }

  scoreOf(position: number): number {
    const explorer = this.#explorer;
    const sides = SIDES[this.#request.direction];
    explorer.rows.count = 0;
    const ends: number[] = [];
    for (const side of sides) {
      if (!explorer.read(position, ALONG[side])) return GIVE_UP;
      ends.push(explorer.rows.count);
    }
    const { fars, weights, count: rowCount } = explorer.rows;
    const ownWeights = this.#ownWeights;
    const heaviest = this.#heaviestRow();
    const isCosine = this.#request.measure === "cosine";
    let shared = 0;
    products.clear();
    squares.clear();
    for (let row = 0; row < rowCount; row++) {
      const weight = weights[row] / heaviest;
      if (isCosine) squares.add(weight * weight);
      const index = 2 * fars[row] + sides[row < ends[0] ? 0 : 1];
      if (index >= ownWeights.length || ownWeights[index] < 0) continue;
      shared++;
      if (isCosine) products.add(weight * ownWeights[index]);
    }
    if (isCosine) return Math.min(1, products.value / Math.sqrt(this.#ownSquares * squares.value));
    return shared / (this.#neighbours.length + rowCount - shared);
  }

  /** Degrees are told apart only as far as the budget could go, so counting them costs no more. */
  #rarestFirst(): Neighbour[] {
    const explorer = this.#explorer;
    const atMost = Math.ceil(explorer.budgetLeft / this.#neighbours.length);
    const keyed = this.#neighbours.map((neighbour) => {
      const degree = explorer.degree(neighbour.position, BACK[neighbour.side], atMost);
      return { neighbour, degree, key: explorer.keyAt(neighbour.position) };
    });
    // The sort is stable, which keeps a key's two sides in order.
    keyed.sort((a, b) => a.degree - b.degree || Number(a.key > b.key) - Number(a.key < b.key));
    return keyed.map(({ neighbour }) => neighbour);
  }

  #heaviestRow(): number {
    const { weights, count: rowCount } = this.#explorer.rows;
    let heaviest = 0;
    for (let row = 0; row < rowCount; row++) if (weights[row] > heaviest) heaviest = weights[row];
    return heaviest;
  }
}
