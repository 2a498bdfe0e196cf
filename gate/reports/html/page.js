const filters = document.getElementById("filters");
const findings = [...document.querySelectorAll("article")];

function update() {
  const chosen = [...filters.querySelectorAll("select")].filter((select) => select.value);
  for (const finding of findings) {
    finding.hidden = chosen.some((select) => finding.dataset[select.name] !== select.value);
  }
  const shown = findings.filter((finding) => !finding.hidden).length;
  document.getElementById("shown").value = `${shown} of ${findings.length} shown`;
}

if (filters) {
  filters.addEventListener("change", update);
  update();
}
