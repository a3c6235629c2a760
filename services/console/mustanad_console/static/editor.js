// The MARC editor: naming, adding, moving and removing fields, and checking the record as it is typed.

const editor = document.getElementById("editor");
const checks = document.getElementById("checks");
const blankField = document.getElementById("blank-field").content.firstElementChild;
const inputOf = (element, name) => element.querySelector(`[name=${name}]`);
const fieldNames = new Map(Object.entries(JSON.parse(editor.dataset.names)));
let unsaved = "unsaved" in editor.dataset;

// An Arabic or Persian keyboard types its own digits, whose code points end in the digit's value.
const tagOf = (field) => inputOf(field, "tag").value.trim().replace(/[٠-٩۰-۹]/g, (digit) => digit.charCodeAt(0) % 16);

function nameField(field) {
  const tag = tagOf(field);
  field.querySelector(".field-name").textContent = fieldNames.get(tag) ?? (tag.length === 3 ? editor.dataset.unnamed : "");
  field.setAttribute("aria-label", tag || blankField.getAttribute("aria-label"));
}

function markFields() {
  const findings = [...checks.querySelectorAll(".finding")].map((finding) => finding.dataset);
  const seen = {};
  for (const field of editor.querySelectorAll(".marc-field")) {
    const tag = tagOf(field);
    const filled = [...field.querySelectorAll("[name=value], [name=control]")].some((input) => input.value.trim());
    const occurrence = filled && (seen[tag] = (seen[tag] ?? 0) + 1);
    const own = findings.filter((one) => filled && one.tag === tag && Number(one.occurrence || 1) === occurrence);
    for (const severity of ["error", "warning"]) field.classList.toggle(severity, own.some((one) => one.severity === severity));
  }
}

const check = whenPaused(async (signal) => {
  const response = await fetch("/check", { method: "POST", body: new URLSearchParams(new FormData(editor)), signal });
  const fresh = parsed(await response.text()).getElementById("findings");
  checks.replaceChildren(fresh ?? checks.dataset.lost);
  markFields();
}, 400);

function changed() {
  unsaved = true;
  check();
}

function addField(after) {
  const field = blankField.cloneNode(true);
  after.after(field);
  inputOf(field, "tag").focus();
}

function addSubfield(after, code = "", value = "") {
  const subfield = blankField.querySelector(".subfield").cloneNode(true);
  after.after(subfield);
  inputOf(subfield, "code").value = code;
  inputOf(subfield, "value").value = value;
  inputOf(subfield, code ? "value" : "code").focus();
  return subfield;
}

const tools = {
  subfield: (field) => addSubfield(field.querySelector(".subfield:last-child")),
  up(field) {
    const above = field.previousElementSibling;
    if (above?.querySelector(".subfield")) field.after(above);
  },
  down(field) {
    if (field.nextElementSibling) field.before(field.nextElementSibling);
  },
  remove(field) {
    const neighbour = field.nextElementSibling ?? field.previousElementSibling;
    if (neighbour) inputOf(neighbour, "tag").focus();
    else addField(field);
    field.remove();
  },
  field: () => addField(editor.querySelector(".marc-field:last-child")),
};

editor.addEventListener("click", (event) => {
  const tool = event.target.closest("[data-tool]");
  if (!tool) return;
  tools[tool.dataset.tool](tool.closest(".marc-field"));
  changed();
});

editor.addEventListener("input", (event) => {
  const input = event.target;
  if (input.name === "value" && /\$[a-z0-9]/.test(event.data?.length > 1 ? event.data : input.value.slice(0, input.selectionStart).slice(-2))) {
    // Typing or pasting `$d` opens that subfield, as in a line editor.
    const [first, ...rest] = input.value.split(/\$(?=[a-z0-9])/);
    let subfield = input.parentElement;
    const emptied = first ? null : subfield;
    input.value = first.trimEnd();
    for (const text of rest) subfield = addSubfield(subfield, text[0], text.slice(1).trim());
    emptied?.remove();
  } else if (input.name === "code" && input.value) input.nextElementSibling.focus();
  else if (input.name === "tag") nameField(input.closest(".marc-field"));
  changed();
});

editor.addEventListener("keydown", (event) => {
  const input = event.target, field = input.closest(".marc-field");
  const move = event.altKey && { ArrowUp: "up", ArrowDown: "down" }[event.key];
  if ((event.ctrlKey || event.metaKey) && (event.key === "Enter" || event.code === "KeyS")) editor.elements.save.click();
  else if (!field || !input.matches("input, textarea")) return;
  else if (event.key === "Enter" && !event.shiftKey) addField(field.querySelector(".subfield") ? field : editor.querySelector(".marc-field:last-child"));
  else if (event.key === "Enter" && input.closest(".subfield")) addSubfield(input.closest(".subfield"));
  else if (move && field.querySelector(".subfield")) {
    tools[move](field);
    changed();
  } else if (event.key !== "Enter") return;
  event.preventDefault();
});

editor.addEventListener("submit", () => (unsaved = false));
addEventListener("beforeunload", (event) => unsaved && event.preventDefault());
markFields();
