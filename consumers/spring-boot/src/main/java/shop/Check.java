package shop;

import java.nio.file.Path;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.SpringBootVersion;
import org.springframework.context.ConfigurableApplicationContext;

/**
 * Starts the service on loopback and uses it. The arguments are a directory to work in, and whether Jackson 3 is
 * expected to find the annotations that it needs.
 */
public final class Check {
    private Check() {}

    public static void main(String[] args) throws Exception {
        Path work = Path.of(args[0]).toRealPath();
        Path spill = work.resolve("spill");
        try (ConfigurableApplicationContext context = SpringApplication.run(
                Service.class,
                "--server.address=127.0.0.1",
                "--server.port=0",
                "--spill=" + spill,
                "--spring.main.banner-mode=off",
                "--logging.level.root=warn")) {
            int port = context.getEnvironment().getRequiredProperty("local.server.port", int.class);
            Client client = new Client(port, context.getBean(Service.class), spill);
            client.readsAll("/records");
            client.readsAll("/beans");
            client.leavesDuringTheResult();
            client.leavesBeforeTheResult();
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
