// One walk over a parsed expression, which refuses what could never run and makes loops pay.
// The library has neither a cost limit nor a public checker.
import type { parse } from "@bufbuild/cel";
import { quote } from "../../quote.js";
import { ENVIRONMENT } from "./environment.js";
import { compilePattern } from "./patterns.js";

export type Expr = ReturnType<typeof parse>["expr"];
export type ExprOf<Case> = Extract<Expr["exprKind"], { case: Case }>["value"];

const TYPE_NAMES = [
  "bool",
  "bytes",
  "double",
  "int",
  "list",
  "map",
  "null_type",
  "string",
  "type",
  "uint",
];
const BUILT_IN = ["_[_]", "_?_:_", "_&&_", "_||_", "@not_strictly_false"];
const MAX_DEPTH = 250;
/** What a turn of a loop costs besides its body. */
const TURN_UNITS = 4;

/** Changes the tree in place, and returns the names of the functions that it calls. */
export function instrument(root: Expr): Set<string> {
  const called = new Set<string>();
  let depth = 0;

  /** Returns the number of nodes. */
  function visit(expr: Expr | undefined, scope: string[]): number {
    if (expr === undefined) return 0;
    if (++depth > MAX_DEPTH) throw new Error("it is nested too deeply");
    const size = 1 + visitChildren(expr.exprKind, scope);
    depth--;
    return size;
  }

  function visitAll(exprs: (Expr | undefined)[], scope: string[]): number {
    return exprs.reduce((size, expr) => size + visit(expr, scope), 0);
  }

  function visitChildren(kind: Expr["exprKind"], scope: string[]): number {
    switch (kind.case) {
      case "identExpr":
        if (scope.includes(kind.value.name)) return 0;
        throw new Error(`${quote(kind.value.name)} is not defined: the only variable is "this"`);
      case "selectExpr":
        return visit(kind.value.operand, scope);
      case "listExpr":
        return visitAll(kind.value.elements, scope);
      case "structExpr":
        if (kind.value.messageName !== "") throw new Error("it cannot build a protobuf message");
        return visitAll(kind.value.entries.flatMap(partsOfEntry), scope);
      case "callExpr":
        called.add(kind.value.function);
        checkCall(kind.value);
        rewriteCall(kind.value);
        return visitAll([kind.value.target, ...kind.value.args], scope);
      case "comprehensionExpr":
        return visitLoop(kind.value, scope);
      default:
        return 0;
    }
  }

  function visitLoop(loop: ExprOf<"comprehensionExpr">, scope: string[]): number {
    const inner = [...scope, loop.accuVar, loop.iterVar];
    const once = visitAll([loop.iterRange, loop.accuInit], scope) + visit(loop.result, inner);
    const eachTurn = TURN_UNITS + visitAll([loop.loopCondition, loop.loopStep], inner);
    loop.iterRange = callOf("@range", loop.iterRange!);
    loop.loopCondition = callOf("@step", loop.loopCondition!, numberOf(eachTurn));
    return once;
  }

  visit(root, ["this", ...TYPE_NAMES]);
  return called;
}

function partsOfEntry({
  keyKind,
  value,
}: ExprOf<"structExpr">["entries"][0]): (Expr | undefined)[] {
  return [keyKind.case === "mapKey" ? keyKind.value : undefined, value];
}

function checkCall({ function: name, target, args }: ExprOf<"callExpr">): void {
  if (BUILT_IN.includes(name)) return;
  const overloads = [...(ENVIRONMENT.funcs.find(name) ?? [])];
  if (overloads.length === 0) throw new Error(`there is no function ${quote(name)}`);
  const fits = overloads.some(
    (func) => func.arguments.length === args.length && !func.target === !target,
  );
  const form = target === undefined ? "function" : "method";
  if (!fits) throw new Error(`no ${form} ${quote(name)} takes ${args.length} argument(s)`);
}

function rewriteCall(call: ExprOf<"callExpr">): void {
  const [first, last] = [call.args.at(0)?.exprKind, call.args.at(-1)?.exprKind];
  const addsToResult = first?.case === "identExpr" && first.value.name === "@result";
  if (call.function === "_+_" && addsToResult && last?.case === "listExpr")
    call.function = "@append";
  if (call.function !== "matches" || last?.case !== "constExpr") return;
  const { constantKind } = last.value;
  if (constantKind.case !== "stringValue") return;
  compilePattern(constantKind.value);
  if (call.target !== undefined) call.args.unshift(call.target);
  call.target = undefined;
  call.function = "@matches";
}

function callOf(name: string, ...args: Expr[]): Expr {
  const value = { $typeName: "cel.expr.Expr.Call", function: name, args } as const;
  return { $typeName: "cel.expr.Expr", id: 0n, exprKind: { case: "callExpr", value } };
}

function numberOf(value: number): Expr {
  const constant = {
    $typeName: "cel.expr.Constant",
    constantKind: { case: "doubleValue", value },
  } as const;
  return { $typeName: "cel.expr.Expr", id: 0n, exprKind: { case: "constExpr", value: constant } };
}
