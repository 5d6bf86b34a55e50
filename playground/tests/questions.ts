/** Questions and links for the tests of practising and teaching, made without the playground's code. */

import { readFileSync } from "node:fs";
import { deflateSync, inflateSync } from "node:zlib";

export const read = (path: string) => readFileSync(new URL(path, import.meta.url));
export const sample = (name: string) => read(`samples/${name}`).toString().trim();

export const linkToQuestion = (file: string) => `#q1=${deflateSync(file).toString("base64url")}`;
export const questionIn = (link: string) =>
  inflateSync(Buffer.from(new URL(link).hash.replace(/^#q1=/, ""), "base64url")).toString();

export const HALVING = `# For the second set.
version = 1
title = "Halving"
dialect = "cie"
text = "Output *half* of a number."
model = '''
INPUT Whole
OUTPUT "Half is ", Whole / 2
'''

[[case]]
name = "even"
input = [8] # the easy one

[[case]]
name = "odd"
marks = 2
hidden = true
input = [7771]
`;
