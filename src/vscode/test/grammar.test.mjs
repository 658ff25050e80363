import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { test } from "node:test";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";

const read = (path) => readFileSync(new URL(path, import.meta.url), "utf8");
await oniguruma.loadWASM(readFileSync(createRequire(import.meta.url).resolve("vscode-oniguruma/release/onig.wasm")));
const grammar = await new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async () => JSON.parse(read("../syntaxes/relia.tmLanguage.json")),
}).loadGrammar("source.relia");

/** Each line's pieces, as [text, innermost scope], in the engine that VS Code uses. */
function scopes(text) {
  let state = textmate.INITIAL;
  return text.split("\n").map((line) => {
    const found = grammar.tokenizeLine(line, state);
    state = found.ruleStack;
    return found.tokens.map((token) => [line.slice(token.startIndex, token.endIndex).trim(), token.scopes.at(-1).replace(/\.relia$/, "")]).filter(([piece]) => piece);
  });
}

const keywords = read("../../../grammar/Relia.g4").split("IMPORT : ")[1].split("FROM : ")[0].match(/(?<=')[a-z_]+(?=')/g);
const models = ["../../../models/", "../../ReliaLang/Std/", "../../ReliaLang.Cli/Templates/"]
  .flatMap((folder) => readdirSync(new URL(folder, import.meta.url)).filter((name) => name.endsWith(".rel")).map((name) => folder + name));

test("the models and the parser's keywords are found", () => assert.ok(models.length > 20 && keywords.length === 22));

for (const model of models) {
  test(`all of ${model.split("/").at(-1)} is highlighted`, () => {
    const lines = read(model).split("\n");
    for (const [index, pieces] of scopes(read(model)).entries()) {
      const [line, place] = [lines[index], `line ${index + 1}`];
      assert.deepEqual(pieces.filter(([piece, scope]) => scope === "source" && piece !== ":"), [], place);
      assert.equal(pieces[0]?.[1].startsWith("comment") ?? false, line.trimStart().startsWith("#"), place);
      assert.equal(/^keyword\.(declaration|control\.import)/.test(pieces[0]?.[1]), keywords.includes(line.split(" ")[0]), place);
    }
  });
}

const cases = [
  ["component čerpadlo_2 {", { component: "keyword.declaration", čerpadlo_2: "entity.name.type" }],
  ["  failure: weibull(shape: 1.2, scale: 8e5 h) # worn", { scale: "variable.other.property", weibull: "entity.name.function", "8e5": "constant.numeric", h: "support.type.unit", "# worn": "comment.line.number-sign" }],
  ["block b = 2 of 3 `PUMP #1` { standby: cold }", { of: "keyword.control", "`PUMP #1`": "variable.other", cold: "constant.language" }],
  ["  of: [android, hall2], first: 2006-11-30", { of: "variable.other.property", android: "variable.other", hall2: "variable.other", "2006-11-30": "constant.other.date" }],
  ['table t from "a # \\"b\\".csv"', { from: "keyword.other", '"a # \\"b\\".csv"': "string.quoted.double" }],
  ['  | P#1 | 8 h | it\'s "x | # note', { "P#1": "meta.row", 8: "constant.numeric", "# note": "comment.line.number-sign" }],
  ["require availability(x) >= 99 %", { require: "keyword.declaration", availability: "entity.name.function", "%": "support.type.unit" }],
  ["let f(a) = 1..10", { f: "entity.name.function", 1: "constant.numeric", "..": "keyword.operator", 10: "constant.numeric" }],
];
for (const [line, expected] of cases) {
  test(line, () => {
    const found = Object.fromEntries(scopes(line)[0]);
    assert.deepEqual(Object.fromEntries(Object.keys(expected).map((piece) => [piece, found[piece]])), expected);
  });
}
