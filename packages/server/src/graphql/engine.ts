import { invalid, LanternError } from "@lantern/core/internal/api";
import * as gql from "graphql";
import type { Method } from "../pipeline/method.js";
import type { ServiceContext } from "../services/service-context.js";
import { checkShape, MAX_TOKENS } from "./limits.js";
import { type Carrier, Operation, toGraphqlError } from "./operation.js";
import { SCHEMA } from "./schema.js";

export interface GraphqlRequest {
  query: string;
  operationName?: string | null;
  variables?: Record<string, unknown> | null;
}

export type Prepared = gql.ExecutionArgs & { kind: gql.OperationTypeNode };

const MAX_CACHED = 256;
const MAX_CACHED_LENGTH = 8192;
/** It compares fields in pairs, so it runs only on a request that is otherwise sound. */
const COSTLY_RULE = gql.OverlappingFieldsCanBeMergedRule;
const CHEAP_RULES = gql.specifiedRules.filter((rule) => rule !== COSTLY_RULE);

/** What GraphQL's transports share: from the text of a request to something that can be run. */
export class Engine {
  readonly context: ServiceContext;
  readonly #methods: ReadonlyMap<string, Method>;
  readonly #valid = new Map<string, gql.DocumentNode>();

  constructor(context: ServiceContext) {
    this.context = context;
    const methods = context.endpoints.filter((endpoint): endpoint is Method => "path" in endpoint);
    this.#methods = new Map(methods.map((method) => [method.path, method]));
  }

  /** Gives the errors, if it cannot be run. */
  prepare(
    { query, operationName, variables }: GraphqlRequest,
    carrier: Carrier,
  ): Prepared | gql.GraphQLError[] {
    try {
      const document = this.#valid.get(query) ?? this.#check(query);
      if (Array.isArray(document)) return document;
      const kind = gql.getOperationAST(document, operationName || undefined)?.operation;
      if (kind === undefined)
        throw invalid("operationName must name one of the request's operations");
      const contextValue = new Operation(this.context, this.#methods, carrier);
      const args = { schema: SCHEMA, document, contextValue, variableValues: variables };
      return { ...args, operationName: operationName || undefined, kind };
    } catch (error) {
      if (error instanceof gql.GraphQLError) return [error];
      if (error instanceof RangeError)
        return [toGraphqlError(invalid("the request is nested too deeply"))];
      if (error instanceof LanternError) return [toGraphqlError(error)];
      throw error;
    }
  }

  #check(query: string): gql.DocumentNode | gql.GraphQLError[] {
    const document = gql.parse(query, { maxTokens: MAX_TOKENS });
    checkShape(document);
    for (const rules of [CHEAP_RULES, [COSTLY_RULE]]) {
      const errors = gql.validate(SCHEMA, document, rules, { maxErrors: 10 });
      if (errors.length > 0) return [...errors];
    }
    if (this.#valid.size === MAX_CACHED) this.#valid.delete(this.#valid.keys().next().value!);
    if (query.length <= MAX_CACHED_LENGTH) this.#valid.set(query, document);
    return document;
  }
}

/** Gives every error a code. Those that graphql-js raises before any field runs are the caller's. */
export function formatErrors(errors: readonly gql.GraphQLError[]): gql.GraphQLFormattedError[] {
  return errors.map((error) => {
    const code = error.extensions.code ?? (error.path ? "Internal" : "InvalidArgument");
    return { ...error.toJSON(), extensions: { code } };
  });
}

export function formatResult({ data, errors }: gql.ExecutionResult): gql.FormattedExecutionResult {
  return { errors: errors && formatErrors(errors), data };
}
