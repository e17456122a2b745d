// Makes 100 million objects in two-object cycles. The ring keeps each alive for a moment, so that no
// engine can leave the allocation out.
function churn(pairs) {
    var ring = [];
    for (var i = 0; i < pairs; i++) {
        var first = { other: null, id: i };
        first.other = { other: first, id: -1 };
        ring[i & 255] = first;
    }
    return ring[(pairs - 1) & 255].other.other.id;
}
if (churn(50000000) !== 49999999) throw new Error("wrong result");
