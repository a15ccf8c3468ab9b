import { expect, test } from "vitest";
import { saveFromButton } from "../../../src/apps/report/page/dom.js";
import { groupsOfModel } from "../../../src/apps/shared/groups.js";

test("a model's group that has no description is named by its id, not its label", () => {
  const model = { k: 2, classifier: { ids: [4, 7] }, clusters: [{ id: 7, name: "low age", givenName: "Young" }] };
  expect(groupsOfModel(model)).toEqual([
    { id: 4, name: "group 4" },
    { id: 7, name: "Young" },
  ]);
});

test("a button whose download failed can be used again", async () => {
  const button = {
    ariaBusy: null,
    removeAttribute() {
      this.ariaBusy = null;
    },
  };
  const fail = () => saveFromButton(button, () => Promise.reject(new Error("no file")));
  await expect(fail()).rejects.toThrow("no file");
  await expect(fail()).rejects.toThrow("no file");
});
