// Bounds on what an operation asks for, checked before it is validated, and on what it would
// answer, checked before that is built. Fragments and aliases can multiply either.
import { LanternError } from "@lantern/core/internal/api";
import {
  type DocumentNode,
  type FragmentDefinitionNode,
  Kind,
  type SelectionSetNode,
} from "graphql";

export const MAX_TOKENS = 20_000;
/** The usual introspection query goes 15 deep. */
const MAX_DEPTH = 20;
const MAX_SELECTIONS = 500;
const MAX_ROOT_FIELDS = 20;
const MAX_VALUES = 100_000;

type Fragments = Record<string, FragmentDefinitionNode | undefined>;

function tooCostly(problem: string): LanternError {
  return new LanternError("RESOURCE_EXHAUSTED", problem);
}

/** Counts each fragment every time it is spread, so a cycle of them also ends here. */
export function checkShape({ definitions }: DocumentNode): void {
  const fragments = Object.create(null) as Fragments;
  for (const each of definitions)
    if (each.kind === Kind.FRAGMENT_DEFINITION) fragments[each.name.value] = each;
  let selections = 0;
  let rootFields = 0;

  function visit(set: SelectionSetNode | undefined, depth: number, isIntrospection: boolean): void {
    for (const node of set?.selections ?? []) {
      if (++selections > MAX_SELECTIONS)
        throw tooCostly(`a request may select at most ${MAX_SELECTIONS} fields`);
      if (node.kind !== Kind.FIELD) {
        const inner = node.kind === Kind.INLINE_FRAGMENT ? node : fragments[node.name.value];
        visit(inner?.selectionSet, depth, isIntrospection);
        continue;
      }
      if (depth > MAX_DEPTH) throw tooCostly(`fields may be nested at most ${MAX_DEPTH} deep`);
      if (depth === 1 && ++rootFields > MAX_ROOT_FIELDS) {
        throw tooCostly(`an operation may have at most ${MAX_ROOT_FIELDS} top-level fields`);
      }
      // Introspection does not go through `AnswerBudget`.
      if (isIntrospection && node.alias)
        throw tooCostly("fields inside introspection may not have aliases");
      visit(node.selectionSet, depth + 1, isIntrospection || node.name.value.startsWith("__"));
    }
  }

  for (const each of definitions) {
    rootFields = 0;
    if (each.kind === Kind.OPERATION_DEFINITION) visit(each.selectionSet, 1, false);
  }
}

/** What one response may hold. */
export class AnswerBudget {
  readonly #maxBytes: number;
  #values = 0;
  #bytes = 0;

  constructor(maxBytes: number) {
    this.#maxBytes = maxBytes;
  }

  spend(value: unknown, set: SelectionSetNode | undefined, fragments: Fragments): void {
    if (set === undefined || value === null || value === undefined) {
      this.#count(Array.isArray(value) ? value.length : 0, JSON.stringify(value ?? null).length);
    } else if (Array.isArray(value)) {
      for (const item of value) this.spend(item, set, fragments);
    } else {
      for (const node of set.selections) {
        if (node.kind === Kind.FIELD) {
          this.#count(1, (node.alias ?? node.name).value.length);
          this.spend(
            (value as Record<string, unknown>)[node.name.value],
            node.selectionSet,
            fragments,
          );
        } else {
          const inner = node.kind === Kind.INLINE_FRAGMENT ? node : fragments[node.name.value]!;
          this.spend(value, inner.selectionSet, fragments);
        }
      }
    }
  }

  #count(values: number, bytes: number): void {
    if ((this.#values += values) > MAX_VALUES) {
      throw tooCostly(`a response may hold at most ${MAX_VALUES} values: ask for fewer`);
    }
    if ((this.#bytes += bytes) > this.#maxBytes) {
      throw tooCostly(`the response is too large (maxAnswerBytes is ${this.#maxBytes})`);
    }
  }
}
