package shop;

import java.nio.file.Path;
import org.springframework.boot.SpringBootVersion;

/**
 * Uses the service on loopback, with the empty database that PGHOST and its like name. The arguments are a directory to
 * work in, and whether Jackson 3 is expected to find the annotations that it needs.
 */
public final class Check {
    private Check() {}

    public static void main(String[] args) throws Exception {
        Path work = Path.of(args[0]).toRealPath();
        // This pool admits 32 sorts, so that some of the crowd must wait.
        try (RunningShop shop = new RunningShop(work, "--shop.sort.pool=8MB", "--shop.sort.wait-for-pool=5m")) {
            Orders.insert(shop.db());
            Requests.followTheQueryString(shop);
            Requests.get400ForABadProperty(shop);
            Requests.getAResultLargerThanTheHeap(shop);
            Requests.leaveOnceTheSortHasSpilled(shop);
            Requests.comeInACrowd(shop);
            Rows.sortAsMaps(shop);
        }
        if (Boolean.parseBoolean(args[1])) {
            try (RunningShop shop = new RunningShop(work)) {
                Uploads.getAHeaderForNoRowsAnd400ForAnOpenQuote(shop);
                Uploads.breakOffOnTheWayInAndOut(shop);
                // The large upload takes a while, so one version of Boot has to do.
                Uploads.comeBackSorted(
                        shop, SpringBootVersion.getVersion().startsWith("3") ? Uploads.SOME : Uploads.GIGABYTE);
            }
        }
        System.gc(); // Netty then logs any buffer that was lost above, when it allocates the next one.
        try (RunningShop shop = new RunningShop(work, "--shop.sort.memory=1MB", "--shop.sort.disk=1MB")) {
            Requests.get503OverTheQuota(shop);
        }
        try (RunningShop shop = new RunningShop(work, "--shop.sort.store-lifetime=3s")) {
            Paging.gets400ForABadPage(shop);
            Paging.sharesOneSortUntilItExpires(shop);
        }

        JacksonUses.sortsNodes();
        if (Boolean.parseBoolean(args[1])) {
            JacksonUses.bindsFiles(work);
        } else {
            JacksonUses.isToldWhatToSet(work);
        }
        System.out.println("Spring Boot " + SpringBootVersion.getVersion() + " passed");
    }

    static void check(boolean condition, String otherwise) {
        if (!condition) {
            throw new AssertionError(otherwise);
        }
    }
}
