// Dropping a file, and sending it as a stream with its progress shown.

const upload = document.getElementById("upload");
const zone = upload.querySelector(".drop");

function showChoice() {
  zone.querySelector("output").textContent = upload.elements.file.files[0]?.name.replace(/\p{Bidi_Control}/gu, "") ?? "";
}

document.addEventListener("dragover", (event) => {
  event.preventDefault();
  zone.classList.add("over");
});
document.addEventListener("dragleave", () => zone.classList.remove("over"));
document.addEventListener("drop", (event) => {
  event.preventDefault();
  zone.classList.remove("over");
  if (!event.dataTransfer.files.length) return;
  const first = new DataTransfer();
  first.items.add(event.dataTransfer.files[0]);
  upload.elements.file.files = first.files;
  showChoice();
  upload.querySelector("button").focus();
});
upload.elements.file.addEventListener("change", showChoice);
showChoice();

upload.addEventListener("submit", (event) => {
  event.preventDefault();
  const { file, form_token: token } = upload.elements;
  const choices = [...upload.querySelectorAll("select")].map((select) => [select.name, select.value]);
  const [bar, button, failure] = ["progress", "button", "[role=alert]"].map((one) => upload.querySelector(one));
  const request = new XMLHttpRequest();
  request.open("POST", upload.getAttribute("action") + "?" + new URLSearchParams([...choices, ["filename", file.files[0].name]]));
  request.setRequestHeader("Content-Type", "application/octet-stream");
  request.setRequestHeader("X-Form-Token", token.value);
  request.upload.onprogress = (progress) => (bar.value = progress.loaded / progress.total);
  request.onloadend = () => {
    if (request.status === 200) return location.assign(request.responseURL);
    const causes = parsed(request.responseText).querySelectorAll(".cause");
    failure.replaceChildren(...(causes.length ? causes : [failure.dataset.lost]));
    [failure.hidden, bar.hidden, button.disabled] = [false, true, false];
  };
  [failure.hidden, bar.hidden, button.disabled] = [true, false, true];
  request.send(file.files[0]);
});
