// The helper of the 008: a choice for each position, kept in step with the raw field both ways.

for (const helper of document.querySelectorAll(".fixed-helper")) {
  const raw = helper.parentElement.querySelector("[name=control]");

  const show = () => {
    const codes = [...raw.value.replaceAll(" ", "#")];
    helper.querySelector("input").value = codes.slice(0, 6).join("");
    for (const choice of helper.querySelectorAll("select")) {
      const code = codes[choice.dataset.position] ?? "";
      choice.querySelector(".undefined")?.remove();
      const defined = [...choice.options].some((option) => option.value === code);
      if (!defined) {
        const own = new Option(code ? `\u2068${code}\u2069 – ${helper.dataset.undefined}` : helper.dataset.absent, code);
        own.className = "undefined";
        choice.prepend(own);
      }
      choice.value = code;
      choice.setAttribute("aria-invalid", !defined);
    }
  };

  helper.addEventListener("input", ({ target: choice }) => {
    const at = Number(choice.dataset.position), codes = [...raw.value];
    while (codes.length < at) codes.push("|");
    codes[at] = choice.value;
    raw.value = codes.join("");
    show();
  });
  raw.addEventListener("input", show);
  addEventListener("pageshow", show);
  show();
}
