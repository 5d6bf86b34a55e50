/** Saved work and share links. The samples are version 1 for good: never change them. */

import assert from "node:assert/strict";
import { sample } from "./questions.ts";
import { becomes, linkTo, scenario } from "./site.ts";

const texts = (storage: Record<string, string>) =>
  Object.values(storage).map((json) => (JSON.parse(json) as { text: string }).text);

scenario("work survives a reload, and the opening of an example", async (tab) => {
  await tab.visit();
  await tab.replaceText("OUTPUT 1");
  await tab.fill("#name", "Mine");
  await tab.reload();
  await tab.holds("OUTPUT 1");
  await tab.click("#examples");
  await tab.click(".card ::-p-text(Hello)");
  await tab.shows(".cm-content", /Hello, world/);
  await tab.click("#programs");
  await tab.click("#program-list ::-p-text(Mine)");
  await tab.holds("OUTPUT 1");
});

scenario("work saved in version 1 opens", async (tab) => {
  await tab.visit();
  await tab.page.evaluate((json) => localStorage.setItem("pseudo:program:1", json), sample("saved-v1.json"));
  const later = await tab.another();
  await later.press("run", "Finished");
  await later.prints("high at six 🌊\n");
});

scenario(
  "a link of version 1 opens, and can be shared on",
  async (tab) => {
    await tab.visit(sample("link-v1.txt"));
    await tab.click("#share");
    await becomes(() => tab.value("#link"), /#v1=[\w-]+$/);
    await tab.visit(new URL(await tab.value("#link")).hash);
    await tab.press("run", "Finished");
    await tab.prints("high at six 🌊\n");
    assert.equal(await tab.value("#name"), "Tides");
  },
  { firefox: true },
);

scenario("a link never overwrites saved work, even when it is edited", async (tab) => {
  await tab.visit();
  await tab.replaceText("OUTPUT 1");
  const before = await tab.storage();
  await tab.page.evaluate((fragment) => (location.hash = fragment), linkTo("cie", "OUTPUT 2"));
  await tab.holds("OUTPUT 2");
  assert.deepEqual(await tab.storage(), before);
  await tab.replaceText("OUTPUT 3");
  await becomes(() => tab.page.evaluate(() => location.hash), "");
  await tab.reload();
  await tab.holds("OUTPUT 3");
  assert.deepEqual(texts(await tab.storage()).sort(), ["OUTPUT 1", "OUTPUT 3"]);
});

scenario("a damaged, newer or oversized link is refused", async (tab) => {
  const good = linkTo("cie", "OUTPUT 2");
  const refusals = [
    [good.slice(0, -9), /damaged/],
    [good.replace("#v1", "#v2"), /newer/],
    [linkTo("cie", " ".repeat(20 << 20)), /more than/],
  ] as const;
  for (const [fragment, reason] of refusals) {
    await tab.visit(fragment);
    await tab.shows("#notice", reason);
    assert.notEqual(await tab.value("#name"), "Linked");
  }
});

scenario("unreadable and newer saved work is left as it is", async (tab) => {
  const strange = {
    "pseudo:program:1": '{"version":1,"te',
    "pseudo:program:2": sample("saved-v1.json").replace('"version": 1', '"version": 2'),
  };
  await tab.visit();
  await tab.page.evaluate((entries) => void Object.assign(localStorage, entries), strange);
  await tab.reload();
  await tab.shows("#notice", /cannot be read/);
  await tab.replaceText("OUTPUT 1");
  const storage = await tab.storage();
  assert.equal(Object.keys(storage).length, 3);
  assert.deepEqual({ ...storage, ...strange }, storage);
});

scenario("two tabs on one program keep both their changes", async (tab) => {
  await tab.visit();
  await tab.replaceText("OUTPUT 1");
  const other = await tab.another();
  await other.holds("OUTPUT 1");
  await other.replaceText("OUTPUT 2");
  await becomes(async () => texts(await tab.storage()), ["OUTPUT 2"]);
  await tab.replaceText("OUTPUT 3");
  await tab.shows("#notice", /saved as a copy/);
  assert.deepEqual(texts(await tab.storage()).sort(), ["OUTPUT 2", "OUTPUT 3"]);
  await other.reload();
  await other.holds("OUTPUT 2");
});

scenario("full storage is reported, and the program still runs", async (tab) => {
  await tab.page.evaluateOnNewDocument("Storage.prototype.setItem = () => { throw new Error('full') }");
  await tab.visit();
  await tab.replaceText("OUTPUT 1");
  await tab.shows("#saved", "Not saved");
  await tab.shows("#notice", /Download/);
  await tab.press("run", "Finished");
});

scenario("a file from the computer opens in its dialect, whatever its encoding", async (tab) => {
  await tab.visit();
  const buffer = Buffer.from('\ufeffPRINT("é")', "utf16le");
  await tab.click("#programs");
  await tab.upload("#open-file-input", { "accent.kpcn": buffer });
  await tab.holds('PRINT("é")');
  await tab.shows("#dialect", "KPCN");
});

scenario("a file with no dialect's extension opens in the dialect that it is written in", async (tab) => {
  await tab.visit(linkTo("avp", ""));
  await tab.command("programs");
  await tab.upload("#open-file-input", { "hw.txt": "DECLARE N : INTEGER\nN \uf0ac 2\nOUTPUT N" });
  await tab.holds("DECLARE N : INTEGER", "N ← 2", "OUTPUT N");
  await tab.shows("#dialect", "Cambridge");
});

scenario(
  "a link that has been worked on offers that work, or a fresh start",
  async (tab) => {
    const link = linkTo("cie", "OUTPUT 1");
    await tab.visit(link);
    await tab.replaceText("OUTPUT 2");
    await tab.visit(link);
    await tab.shows("dialog .preview", "OUTPUT 2");
    await tab.isAccessible();
    await tab.click("#continue-mine");
    await tab.holds("OUTPUT 2");
    await tab.replaceText("OUTPUT 3");
    await tab.visit(link);
    await tab.click("#start-again");
    await tab.holds("OUTPUT 1");
    assert.deepEqual(texts(await tab.storage()), ["OUTPUT 3"]);
    await tab.visit(linkTo("cie", "OUTPUT 4"));
    await tab.lists("dialog", []);
  },
  { firefox: true },
);

scenario("work saved in version 1 with its input, call and origin opens from its link", async (tab) => {
  await tab.visit();
  await tab.page.evaluate((json) => localStorage.setItem("pseudo:program:1", json), sample("saved-v1-full.json"));
  await tab.visit(sample("link-v1.txt"));
  await tab.click("#continue-mine");
  await becomes(() => tab.value("#name"), "Tides, begun");
  await tab.press("run", "Finished");
  await tab.prints("7\n");
});
