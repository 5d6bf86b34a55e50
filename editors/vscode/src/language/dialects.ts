// What the extension knows of each dialect without the `pseudo` command.
// test/colours.test.ts holds the words, comments and strings to those of the dialects' own lexicons.

export interface Quote {
  open: RegExp;
  /** The end of the line closes it too. */
  close: RegExp;
  escapes?: boolean;
  /** What opens an expression inside it, which `}` closes. */
  interpolation?: RegExp;
}

export interface Dialect {
  /** As on the command line. */
  name: string;
  keywords: string[];
  types: string[];
  ignoresCase?: boolean;
  lineComment: string;
  /** The comments that cannot run past the end of a line. They are tried before the quotes. */
  comments: RegExp;
  blockComment?: [string, string];
  quotes: Quote[];
  hasArrow?: boolean;
  hasSyllabuses?: boolean;
  /** A line that the next is indented under. */
  opens: RegExp;
  /** A line that goes back to its opener's margin. With none, indentation ends a block. */
  closes?: RegExp;
  /** A line that is typical of this dialect and of no other. */
  telltale: RegExp;
}

const words = (text: string) => text.trim().split(/\s+/);
const ENDS_WITH_COLON = /^(?!\s*(\/\/|#)).*:\s*(\/\/.*)?$/;
const ESCAPED_QUOTES: Quote[] = [
  { open: /"/, close: /"/, escapes: true },
  { open: /'/, close: /'/, escapes: true },
];

export const CIE: Dialect = {
  name: "cie",
  keywords: words(`
    AND APPEND ARRAY BYREF BYVAL BYVALUE CALL CASE CLASS CLOSEFILE CONSTANT DECLARE DEFINE DIV DO ELSE ENDIF ENDCASE
    ENDCLASS ENDFOR ENDFUNCTION ENDPROCEDURE ENDTYPE ENDWHILE FALSE FOR FUNCTION GETRECORD IF INHERITS INPUT MOD NEW
    NEXT NOT OF OPENFILE OR OTHERWISE OUTPUT PRIVATE PROCEDURE PUBLIC PUTRECORD RANDOM READ READFILE REPEAT RETURN
    RETURNS SEEK SET STEP SUPER THEN TO TRUE TYPE UNTIL WHILE WRITE WRITEFILE`),
  types: words("INTEGER REAL CHAR STRING BOOLEAN DATE"),
  ignoresCase: true,
  lineComment: "//",
  comments: /(\/\/|(?<!#TRUE|#FALSE)#(?!(TRUE|FALSE)#)|(?<!\S)'(?=[^']*$)).*/,
  blockComment: ["/*", "*/"],
  quotes: [
    { open: /"/, close: /"/ },
    { open: /[“”]/, close: /[“”"]/ },
    { open: /''(?=')|'/, close: /'/ },
    { open: /[‘’ꞌ]/, close: /[‘’ꞌ']/ },
  ],
  hasArrow: true,
  hasSyllabuses: true,
  opens:
    /^(?!\s*(\/\/|#))(?!.*\bEND ?(IF|WHILE)\b)(.*\bTHEN\s*(\/\/.*)?$|\s*(ELSE|REPEAT|TYPE\s+\w+)\s*(\/\/.*)?$|\s*(FOR|WHILE|CASE|CLASS|((PUBLIC|PRIVATE)\s+)?(PROCEDURE|FUNCTION))\s+[\w(])/i,
  // `Next` and `Until` may be the start of a name, so they wait for what follows them.
  closes: /^\s*(END ?(IF|CASE|CLASS|FOR|FUNCTION|PROCEDURE|TYPE|WHILE)\b|ELSE(IF)?\b|(NEXT|UNTIL)\s+[\w(])/i,
  telltale: /^\s*(DECLARE|CONSTANT|OUTPUT|INPUT\s|CALL|PROCEDURE|END[A-Z]+|NEXT|UNTIL)\b|\bTHEN\b/,
};

const AVP: Dialect = {
  name: "avp",
  keywords: words(
    "and break continue do else elseif end for fun if in or return to while True False Null true false null",
  ),
  types: [],
  lineComment: "//",
  comments: /(\/\/|#).*/,
  quotes: [{ open: /"/, close: /"/ }],
  opens: /^(?!\s*(\/\/|#))(.*:|\s*do)\s*((\/\/|#).*)?$/,
  closes: /^\s*(end\s+(if|while|for|fun)\b|else(\s*:|\s*if\b))/,
  telltale: /^\s*(fun\s|end\s+(if|while|for|fun)\b|[a-z_]\w*\s*=\s)/,
};

const KPCN: Dialect = {
  name: "kpcn",
  keywords: words(`
    VAR GLOBAL TRUE FALSE NULL AND OR XOR NOT IN IS IF ELSE WHILE FOR FROM TO STEP EACH BREAK CONTINUE PASS FUNCTION
    RETURN return CLASS EXTENDS ATTR ATTRIBUTE STATIC CONSTRUCTOR METHOD this THIS SUPER`),
  types: [],
  lineComment: "//",
  comments: /\/\/.*/,
  quotes: [
    { open: /\b[fF]"/, close: /"/, escapes: true, interpolation: /\{/ },
    { open: /\b[fF]'/, close: /'/, escapes: true, interpolation: /\{/ },
    ...ESCAPED_QUOTES,
  ],
  opens: ENDS_WITH_COLON,
  telltale: /^\s*((VAR|GLOBAL|ATTR)\s|PRINT\(|(IF|ELSE|WHILE|FOR|FUNCTION|CLASS|METHOD)\b.*:\s*$)/,
};

const ARROW: Dialect = {
  name: "arrow",
  keywords: words("VARS if else while for from to step def return type and or not mod true false void inf"),
  types: words("int real float bool str array map object basenumber"),
  lineComment: "//",
  comments: /\/\/.*/,
  quotes: [{ open: /"/, close: /"/, escapes: true, interpolation: /\\v\{/ }],
  hasArrow: true,
  opens: ENDS_WITH_COLON,
  telltale: /^\s*(VARS:|def\s|@import\s|type\s.*:|for\s.*\bto\s.*:)|⬅|\\v\{/,
};

const COLON: Dialect = {
  name: "colon",
  keywords: words("log if elif else while iterate to step break continue return and or not as true false"),
  types: words("int float sfloat bool string list vector dict void"),
  lineComment: "##",
  comments: /##.*|#[^#]*#?/,
  quotes: ESCAPED_QUOTES,
  opens: /^(?!\s*##).*\{\s*(##.*)?$/,
  closes: /^\s*\}/,
  telltale: /^\s*(##|log\s|iterate\s)|^[^"]*::|\{\s*$/,
};

export const DIALECTS = [CIE, AVP, KPCN, ARROW, COLON];

/** The language of `.pseudo` files, whose text decides the dialect. */
export const ANY_DIALECT = "pseudo";

export const languageOf = (dialect: Dialect) => `pseudo-${dialect.name}`;

export const LANGUAGES = [...DIALECTS.map(languageOf), ANY_DIALECT];

/** A quick guess from the first lines, to help with typing. With nothing to go by, it is Cambridge. */
export function guessDialect(text: string): Dialect {
  const lines = text.slice(0, 8000).split("\n");
  const evidence = DIALECTS.map(({ telltale }) => lines.filter((line) => telltale.test(line)).length);
  return DIALECTS[evidence.indexOf(Math.max(...evidence))] ?? CIE;
}
