import { fileURLToPath } from "node:url";
import ts from "typescript";
import { expect, test } from "vitest";

test("results are typed through chained calls, declared types and middleware", () => {
  const file = fileURLToPath(new URL("test-support/typed-calls.ts", import.meta.url));
  const lib = ["lib.es2024.d.ts", "lib.esnext.disposable.d.ts", "lib.dom.d.ts"];
  const options = { strict: true, module: ts.ModuleKind.NodeNext, lib, types: [] };
  const program = ts.createProgram([file], options);
  const source = program.getSourceFile(file);
  const problems = program.getSemanticDiagnostics(source).map(({ start, messageText }) => {
    const { line } = source.getLineAndCharacterOfPosition(start);
    return `line ${line + 1}: ${ts.flattenDiagnosticMessageText(messageText, "\n")}`;
  });
  expect(problems).toEqual([]);
});
