// The heading builder shows its heading as the parts are typed.

const builder = document.getElementById("builder");

builder.addEventListener("input", whenPaused(async (signal) => {
  const address = "/build?" + new URLSearchParams([...new FormData(builder)].filter(([, value]) => value));
  const page = parsed(await (await fetch(address, { signal })).text());
  const shown = page.getElementById("built")?.children ?? page.querySelectorAll(".cause");
  document.getElementById("built").replaceChildren(...shown);
  history.replaceState(null, "", address);
}, 250));
