using System.Data.Common;
using QorTrial.Application.Storage;
using Weasel.Core;
using Weasel.Storage;

namespace QorTrial.Store.Json;

/// <summary>
/// Marten's serializer with <see cref="TrialJson"/>'s settings. Npgsql has the whole row in memory before a column is
/// read, so this parses it in one piece, which is much quicker than the resumable parser that Marten would use.
/// </summary>
internal sealed class StoreSerializer : Marten.Services.SystemTextJsonSerializer, IStorageSerializer
{
    public StoreSerializer()
    {
        (EnumStorage, Casing) = (EnumStorage.AsString, Casing.CamelCase);
        Configure(TrialJson.Configure);
        Configure(options => options.Converters.Add(new AnswersConverter()));
    }

    ValueTask<T> IStorageSerializer.FromJsonAsync<T>(
        DbDataReader reader,
        int index,
        CancellationToken cancellationToken
    ) => new(FromJson<T>(reader, index));

    ValueTask<object> IStorageSerializer.FromJsonAsync(
        Type type,
        DbDataReader reader,
        int index,
        CancellationToken cancellationToken
    ) => new(FromJson(type, reader, index));
}
