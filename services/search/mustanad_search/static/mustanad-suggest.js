/*
 * <mustanad-suggest>: a text box that suggests authorities as a name is typed.
 *
 *   <script src="https://authorities.example/v1/mustanad-suggest.js" defer></script>
 *   <mustanad-suggest name="author" type="person" label="Author"></mustanad-suggest>
 *
 * It follows the ARIA combobox pattern. A heading is only ever set as text, never as markup.
 */
(() => {
  "use strict";
  if (customElements.get("mustanad-suggest")) return;

  const HOME = document.currentScript ? new URL("..", document.currentScript.src).href : "/";
  const FILTERS = ["type", "script", "library", "century", "status"];
  const PAUSE_MS = 120;
  const WORDS = {/* the translations */}; // The route that serves this file fills them in.
  // A constructed sheet is allowed where a page's security policy forbids inline styles.
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(`
    :host { display: inline-block; position: relative; inline-size: 24em; max-inline-size: 100%; }
    :host([hidden]), [hidden] { display: none; }
    input { box-sizing: border-box; inline-size: 100%; padding: .45em .6em; font: inherit; }
    ul, .notice { position: absolute; z-index: 1000; inset-inline: 0; margin: 2px 0 0; border-radius: 4px;
      border: 1px solid GrayText; background: Canvas; color: CanvasText; box-shadow: 0 4px 12px #0003; }
    ul { padding: 0; list-style: none; max-block-size: 22em; overflow-y: auto; }
    li, .notice { padding: .4em .6em; overflow-wrap: anywhere; }
    li { cursor: pointer; }
    li:hover, li[aria-selected="true"] { background: color-mix(in srgb, Canvas 84%, LinkText); }
    li[aria-selected="true"] { outline: 2px solid LinkText; outline-offset: -2px; }
    .other { font-size: .85em; opacity: .8; }
    mark { background: none; color: inherit; font-weight: bold; }
    .quiet { position: absolute; inline-size: 1px; block-size: 1px; overflow: hidden; clip-path: inset(50%); }
  `);

  function element(name, attributes = {}, ...children) {
    const made = document.createElement(name);
    for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, value);
    made.append(...children);
    return made;
  }

  /** The offsets count code points, which a JavaScript string does not. */
  function marked({ text, highlights }) {
    const letters = Array.from(text);
    const parts = [];
    let at = 0;
    for (const [start, end] of highlights) {
      parts.push(letters.slice(at, start).join(""), element("mark", {}, letters.slice(start, end).join("")));
      at = end;
    }
    return [...parts, letters.slice(at).join("")];
  }

  const line = (attributes, parts) => element("div", attributes, element("bdi", {}, ...parts));

  class Suggest extends HTMLElement {
    static formAssociated = true;
    static observedAttributes = ["label", "placeholder", "value", "lang"];

    #internals = this.attachInternals();
    #input = element("input", {
      part: "input", role: "combobox", autocomplete: "off", spellcheck: "false",
      "aria-autocomplete": "list", "aria-expanded": "false", "aria-controls": "list",
    });
    #list = element("ul", { part: "list", id: "list", role: "listbox", tabindex: "-1", hidden: "" });
    #status = element("div", { part: "status", role: "status", class: "quiet" });
    #hits = [];
    #active = -1;
    #chosen = null;
    #timer;
    #request;

    constructor() {
      super();
      const root = this.attachShadow({ mode: "open", delegatesFocus: true });
      root.adoptedStyleSheets = [sheet];
      root.append(this.#input, this.#list, this.#status);
      this.#input.addEventListener("input", () => this.#typed());
      this.#input.addEventListener("keydown", (event) => this.#pressed(event));
      this.#input.addEventListener("blur", () => this.#close());
      this.#list.addEventListener("mousedown", (event) => event.preventDefault());
    }

    /** The text in the box. */
    get value() { return this.#input.value; }
    set value(text) { this.#input.value = text ?? ""; this.#changed(null); }

    /** The hit that was chosen, as /v1/suggest gave it, until the text changes. */
    get authority() { return this.#chosen; }

    connectedCallback() { this.#name(); this.#changed(this.#chosen); }
    disconnectedCallback() { this.#close(); }
    formResetCallback() { this.value = this.getAttribute("value"); }
    formDisabledCallback(disabled) { this.#input.disabled = disabled; }
    attributeChangedCallback(name, _, value) { name === "value" ? (this.value = value) : this.#name(); }

    get #words() { return WORDS[this.closest("[lang]")?.lang.slice(0, 2).toLowerCase()] ?? WORDS.en; }

    #name() {
      const label = this.getAttribute("label") || this.#internals.labels[0]?.textContent.trim() || this.#words.label;
      this.#input.setAttribute("aria-label", label);
      this.#list.setAttribute("aria-label", label);
      this.#input.placeholder = this.getAttribute("placeholder") ?? "";
    }

    #changed(chosen) {
      this.#chosen = chosen;
      // An empty box follows the page; typed text has its own direction.
      this.#input.dir = this.value ? "auto" : "";
      const name = this.getAttribute("name");
      if (!name) return;
      const data = new FormData();
      data.append(name, this.value);
      data.append(`${name}_id`, chosen?.id ?? "");
      this.#internals.setFormValue(data);
    }

    #typed() {
      this.#changed(null);
      this.#cancel();
      this.#activate(-1);
      if (this.value.trim()) this.#timer = setTimeout(() => this.#ask(), PAUSE_MS);
      else this.#close();
    }

    async #ask() {
      this.#cancel();
      const { signal } = (this.#request = new AbortController());
      try {
        const home = this.getAttribute("server")?.replace(/\/*$/, "/") ?? HOME;
        const url = new URL(`${home}v1/suggest`, document.baseURI);
        url.searchParams.set("q", this.value.slice(0, 400));
        url.searchParams.set("limit", this.getAttribute("limit") ?? 8);
        for (const name of FILTERS) {
          for (const value of this.getAttribute(name)?.match(/[^\s,]+/g) ?? []) url.searchParams.append(name, value);
        }
        const response = await fetch(url, { signal });
        if (!response.ok) throw new Error((await response.json()).detail);
        const { results } = await response.json();
        this.#show(results, results.length ? this.#words.some + results.length : this.#words.none, !results.length);
      } catch (error) {
        if (signal.aborted) return;
        console.warn("mustanad-suggest:", error);
        this.#show([], this.#words.failed, true);
      }
    }

    #show(hits, status, visible) {
      this.#hits = hits;
      this.#list.replaceChildren(...hits.map((hit, number) => this.#option(hit, number)));
      this.#list.hidden = !hits.length;
      this.#input.setAttribute("aria-expanded", hits.length > 0);
      this.#status.textContent = status;
      this.#status.className = visible ? "notice" : "quiet";
      this.#activate(-1);
    }

    /** The preferred form in the script that is being typed, where there is one. */
    #heading(hit) { return hit.headings[hit.matched.script] ?? hit.heading; }

    #option(hit, number) {
      const heading = this.#heading(hit);
      const matchedHeading = hit.matched.text === heading;
      const lines = [line({}, matchedHeading ? marked(hit.matched) : [heading])];
      if (!matchedHeading) lines.push(line({ class: "other" }, marked(hit.matched)));
      else if (hit.heading !== heading) lines.push(line({ class: "other" }, [hit.heading]));
      const option = element("li", { part: "option", role: "option", id: `option-${number}` }, ...lines);
      option.addEventListener("click", () => this.#choose(hit));
      return option;
    }

    #activate(number) {
      this.#active = number;
      const options = [...this.#list.children];
      options.forEach((option, at) => option.setAttribute("aria-selected", at === number));
      if (number < 0) return this.#input.removeAttribute("aria-activedescendant");
      this.#input.setAttribute("aria-activedescendant", options[number].id);
      options[number].scrollIntoView({ block: "nearest" });
    }

    #pressed(event) {
      if (event.isComposing) return;
      const count = this.#hits.length;
      if (event.key === "ArrowDown" || event.key === "ArrowUp") {
        const next = event.key === "ArrowDown" ? this.#active + 1 : Math.max(this.#active, 0) - 1;
        if (count) this.#activate((next + count) % count);
        else if (this.value.trim()) this.#ask();
      } else if (event.key === "Enter") {
        if (this.#active >= 0) this.#choose(this.#hits[this.#active]);
        else {
          this.#close();
          this.#internals.form?.requestSubmit();
        }
      } else if (event.key === "Escape" && this.#status.textContent) this.#close();
      else return;
      event.preventDefault();
    }

    #choose(hit) {
      this.#input.value = this.#heading(hit);
      this.#changed(hit);
      this.#close();
      this.dispatchEvent(new CustomEvent("mustanad-select", { detail: hit, bubbles: true, composed: true }));
    }

    #cancel() {
      clearTimeout(this.#timer);
      this.#request?.abort();
    }

    #close() {
      this.#cancel();
      this.#show([], "", false);
    }
  }

  customElements.define("mustanad-suggest", Suggest);
})();
