// The editor's dealings with the server: saving, the plan picture, and importing.
import { element } from "../../config/elements.js";
import { request } from "../../config/server.js";
import { ask } from "./dialogs.js";

export class Saving {
  busy = false;

  /** `page` is kept up to date with the server's answers. `say(text, tone)` tells the installer. */
  constructor(draft, page, say) {
    Object.assign(this, { draft, page, say });
  }

  async save(dropping = []) {
    const { draft } = this, sent = draft.floor;
    const { answer, refusal } = await this.#send(this.page.urls.save, { floor: sent, dropping });
    if (answer) {
      this.#take(answer, sent);
      this.say(gettext("Saved. It takes effect at once."), "good");
    } else if (refusal?.exhibits) {
      document.getElementById("at-stake").replaceChildren(...refusal.exhibits.map(({ name }) => element("li", {}, name)));
      if (await ask("content-dialog")) await this.save([...dropping, ...refusal.exhibits.map(({ key }) => key)]);
    } else if (refusal?.part) {
      const index = draft.floor[refusal.part].findLastIndex(({ key }) => key.trim() === refusal.key.trim());
      if (index >= 0) draft.select({ part: refusal.part, index });
    }
  }

  /** Without a file, removes the plan. Tells whether it worked. */
  async setPlan(file) {
    const { answer } = await this.#send(this.page.urls.plan, formOf({ revision: this.draft.stored.revision, ...(file ? { file } : { remove: 1 }) }));
    if (answer) this.#take(answer);
    return Boolean(answer);
  }

  async importLayout(file) {
    const { answer } = await this.#send(this.page.urls.import, formOf({ file }));
    if (!answer) return false;
    this.draft.select(null);
    this.draft.change((floor) => Object.assign(floor, answer));
    this.say(gettext("Imported. Look it over and save, or undo."));
    return true;
  }

  #take(state, base) {
    Object.assign(this.page, state);
    this.draft.rebase(state.floor, base);
  }

  async #send(url, body) {
    if (this.busy) return {};
    this.busy = true;
    this.say(gettext("Working…"));
    try {
      const answer = await request(url, body);
      this.say("");
      return { answer };
    } catch (error) {
      this.say(error.message, "error");
      if (error.answer?.state) await this.#reconcile(error.answer.state);
      return { refusal: error.answer };
    } finally {
      this.busy = false;
    }
  }

  async #reconcile(state) {
    const choice = await ask("conflict-dialog");
    if (!choice) return;
    this.#take(state, choice === "theirs" ? this.draft.floor : undefined);
    this.say(choice === "theirs" ? gettext("This is the floor as they saved it.") : gettext("Both sets of changes are here. Look them over and save."));
  }
}

function formOf(values) {
  const form = new FormData();
  for (const [name, value] of Object.entries(values)) form.append(name, value);
  return form;
}
