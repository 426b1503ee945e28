// Writes the two xlsx files in this folder. Their data is synthetic. Needs the package xlsx-populate.
const XlsxPopulate = require("xlsx-populate");

// Excel encrypts a workbook whose structure is protected with this password, and opens it without asking.
const password = "VelvetSweatshop";

for (const [name, text] of [["protected.xlsx", "fine"], ["protected-long-cell.xlsx", "x".repeat(64 << 20)]]) {
  XlsxPopulate.fromBlankAsync().then((book) => {
    book.sheet(0).cell("A1").value([["id", "x"], ["1", text]]);
    return book.toFileAsync(name, { password });
  });
}
