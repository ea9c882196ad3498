package shop;

import static shop.Check.check;
import static shop.RunningShop.await;

import java.util.ArrayList;
import java.util.List;

/** What clients that turn pages must get. */
final class Paging {
    private Paging() {}

    static void sharesOneSortUntilItExpires(RunningShop shop) throws Exception {
        List<String> expected = Orders.last(Orders.COUNT, "total desc", shop.db());
        List<Integer> offsets = List.of(0, 41_234, Orders.COUNT - 20);
        List<Client> clients = new ArrayList<>();
        for (int offset : offsets) {
            clients.add(shop.get("/orders/page?sort=total,desc&offset=" + offset));
        }
        for (int i = 0; i < offsets.size(); i++) {
            try (Client client = clients.get(i)) {
                check(client.readsHeader("X-Total-Count").equals("" + Orders.COUNT), "The total is wrong");
                client.readsOrders(expected.subList(offsets.get(i), Math.min(Orders.COUNT, offsets.get(i) + 50)));
            }
        }
        check(shop.sorts("completed") == 1, "The pages did not share a sort");
        check(shop.spilledBytes() > Runtime.getRuntime().maxMemory(), "The store fits the heap");

        shop.holdsNothing();
        shop.db().sql("delete from orders where id > 100").then().block();
        try (Client client = shop.get("/orders/page?sort=total,desc")) {
            check(client.readsHeader("X-Total-Count").equals("100"), "An expired store has answered");
        }
        await("a second sort has run", () -> shop.sorts("completed") == 2);
        shop.holdsNothing();
    }

    static void gets400ForABadPage(RunningShop shop) throws Exception {
        for (String query : List.of("offset=-1", "count=100000", "sort=note")) {
            try (Client client = shop.get("/orders/page?" + query)) {
                client.readsBody(400);
            }
        }
    }
}
