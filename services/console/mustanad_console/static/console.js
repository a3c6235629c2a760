// What every page shares. Each page also works without it.

const language = document.documentElement.lang;
document.documentElement.classList.add("scripted");

/** Calls `work` once the calls have paused, and aborts the one before. A failure leaves the page as it is. */
function whenPaused(work, delay) {
  let timer, running;
  return () => {
    clearTimeout(timer);
    running?.abort();
    running = new AbortController();
    timer = setTimeout(() => work(running.signal).catch(() => {}), delay);
  };
}

const parsed = (html) => new DOMParser().parseFromString(html, "text/html");

function showLocalTimes(root) {
  const locale = { ar: "ar-u-nu-latn-ca-gregory", fa: "fa", en: "en-GB" }[language];
  const format = new Intl.DateTimeFormat(locale, { year: "numeric", month: "short", day: "numeric", hour: "numeric", minute: "numeric" });
  for (const time of root.querySelectorAll("time")) {
    time.title = time.dateTime;
    time.textContent = format.format(new Date(time.dateTime));
    time.dir = document.dir;
  }
}

/** An element with `data-live` is fetched again after that many seconds, for as long as it comes back with it. */
function keepLive(element) {
  setTimeout(async () => {
    try {
      if (!document.hidden && !element.contains(document.activeElement) && getSelection().isCollapsed) {
        const fresh = parsed(await (await fetch(location.href)).text()).getElementById(element.id);
        if (fresh) {
          showLocalTimes(fresh);
          element.replaceWith(fresh);
          element = fresh;
          fresh.querySelectorAll("[data-live]").forEach(keepLive);
        }
      }
    } catch {
      // The console is away for a moment: the next round asks again.
    }
    if (element.dataset.live) keepLive(element);
  }, element.dataset.live * 1000);
}

function offerSuggestions(input) {
  const list = document.getElementById(input.getAttribute("aria-controls"));
  const current = () => list.querySelector("[aria-selected=true]");
  const show = (options) => {
    list.replaceChildren(...options);
    list.hidden = !options.length;
    input.setAttribute("aria-expanded", options.length > 0);
    input.removeAttribute("aria-activedescendant");
  };
  const choose = (option) => location.assign(input.dataset.choose + encodeURIComponent(option.dataset.id));
  input.addEventListener("input", whenPaused(async (signal) => {
    const response = await fetch("/suggestions?" + new URLSearchParams({ q: input.value }), { signal });
    const options = [...parsed(await response.text()).querySelectorAll("[role=option]")];
    if (document.activeElement === input) show(options);
  }, 120));
  input.addEventListener("keydown", (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key], options = [...list.children];
    if (step && options.length) {
      const next = options.at(current() ? (options.indexOf(current()) + step) % options.length : Math.min(step, 0));
      for (const option of options) option.setAttribute("aria-selected", option === next);
      input.setAttribute("aria-activedescendant", next.id);
    } else if (event.key === "Enter" && current()) choose(current());
    else if (event.key === "Escape" && options.length) show([]);
    else return;
    event.preventDefault();
  });
  input.addEventListener("blur", () => show([]));
  list.addEventListener("mousedown", (event) => {
    event.preventDefault();
    const option = event.target.closest("[role=option]");
    if (option) choose(option);
  });
}

/** Keys are known by their place on the keyboard, so they are the same under an Arabic or a Persian layout. */
document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey || event.shiftKey || event.repeat) return;
  if (event.target.matches("input, textarea, select")) return;
  const control = [...document.querySelectorAll("[data-key]")].find((one) => one.dataset.key === event.code);
  if (!control) return;
  event.preventDefault();
  if (control.matches("input")) control.select();
  else control.click();
});

// A form is sent once, however often its key is pressed while the answer is on its way.
document.addEventListener("submit", (event) => {
  const form = event.target;
  if (form.method !== "post" || event.defaultPrevented) return;
  if (form.dataset.sent || (form.dataset.confirm && !confirm(form.dataset.confirm))) return event.preventDefault();
  form.dataset.sent = "yes";
  setTimeout(() => delete form.dataset.sent, 5000);
});

showLocalTimes(document);
document.querySelectorAll("[data-live]").forEach(keepLive);
document.querySelectorAll("[role=combobox]").forEach(offerSuggestions);
if (matchMedia("(max-width: 56rem)").matches) {
  for (const details of document.querySelectorAll("[data-folded-when-narrow]")) details.open = false;
}
