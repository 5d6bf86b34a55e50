import assert from "node:assert/strict";
import { test } from "node:test";

import { correction } from "../src/language/corrections";
import { CIE, DIALECTS, guessDialect } from "../src/language/dialects";
import { programs } from "./programs";

/** What is left after each key of a text has been pressed. */
function typed(name: string, keys: string): string {
  const dialect = DIALECTS.find((it) => it.name === name);
  assert(dialect);
  let [above, line] = ["", ""];
  for (const key of keys) {
    line += key;
    const found = correction(dialect, () => above, line);
    if (found) line = line.slice(0, found.start) + found.text + line.slice(found.end);
    if (key === "\n") [above, line] = [above + line, ""];
  }
  return above + line;
}

test("<- becomes an arrow where it assigns", () => {
  const lines = [
    "X<-1",
    "  Größe <- 2",
    'A[I + B[1], F("]")].C <- 3',
    "P^.Next <- Q",
    "FOR I <- 1 TO 2",
    "CONSTANT Max <- 9",
    "IF A THEN X <- 1",
    "'a' : X <- 1",
    "OTHERWISE X <- 1",
    "10 X <- 1",
    "/* a */\nX <- 1",
  ];
  for (const line of lines) assert.equal(typed("cie", line), line.replace("<-", "←"));
  assert.equal(typed("arrow", "if a: self.b[0] <- 1"), "if a: self.b[0] ← 1");
});

test("<- stays in a condition, a string or a comment, and in a dialect without the arrow", () => {
  const lines = [
    "IF X<-1",
    "UNTIL X <-1",
    "WHILE (X<-1",
    "OUTPUT X<-1",
    "Y ← X<-1",
    'OUTPUT "a: X <- 1"',
    "// so: X <- 1",
    "A ← 1 # b: X <- 1",
    "/* a\nX <- 1",
    "IF A OR\n  X<-1",
    "A[X<-1]",
    "CASE OF X\n  OTHERWISE <-",
  ];
  for (const line of lines) assert.equal(typed("cie", line), line);
  assert.equal(typed("arrow", 'print("\\": x <- 1")'), 'print("\\": x <- 1")');
  for (const name of ["avp", "kpcn", "colon"]) assert.equal(typed(name, "x <- 1"), "x <- 1");
});

test("a long arrow leaves no minus sign behind, and a minus sign stays", () => {
  assert.equal(typed("cie", "X <-- 5\nY <--5\nZ <- -5"), "X ← 5\nY ←-5\nZ ← -5");
});

test("the examples can be typed with <- for each arrow", () => {
  for (const [name, text] of programs(CIE, "examples"))
    assert.equal(typed("cie", text.replaceAll("←", "<-")), text, name);
});

test("else moves out to its if, unless it is there already", () => {
  const nested = "IF a:\n    IF b:\n        WHILE c:\n            PASS\n";
  assert.equal(typed("kpcn", `${nested}            ELSE:`), `${nested}    ELSE:`);
  assert.equal(typed("kpcn", `${nested}ELSE IF d:`), `${nested}ELSE IF d:`);
  assert.equal(typed("kpcn", `${nested}    ELSE:`), `${nested}    ELSE:`);
  assert.equal(typed("arrow", "if a:\n    b()\n    else if c:"), "if a:\n    b()\nelse if c:");
  const finished = "if a:\n    if b:\n        c()\n    d()\n";
  assert.equal(typed("arrow", `${finished}    else:`), `${finished}else:`);
});

test("the dialect of each example is guessed", () => {
  for (const dialect of DIALECTS) {
    for (const [name, text] of programs(dialect, "examples")) assert.equal(guessDialect(text).name, dialect.name, name);
  }
});
