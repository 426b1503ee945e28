using Microsoft.AspNetCore.Components;
using QorTrial.Domain.Forms;

namespace QorTrial.Web.Pages.Items;

internal static class Quoting
{
    /// <summary>A label with the answers that it quotes. Those of the form itself are marked for sheet.js.</summary>
    public static RenderFragment Live(this FormLogic form, string label) =>
        builder =>
        {
            foreach (var (text, quoted) in form.PartsOf(label))
            {
                if (quoted is null || !form.IsOwn(quoted))
                {
                    builder.AddContent(0, quoted is null ? text : form.Quote(quoted));
                    continue;
                }
                builder.OpenElement(1, "span");
                builder.AddAttribute(2, "data-quotes", quoted.Name);
                builder.AddAttribute(3, "data-code", quoted.Code);
                builder.AddContent(4, form.Quote(quoted));
                builder.CloseElement();
            }
        };
}
