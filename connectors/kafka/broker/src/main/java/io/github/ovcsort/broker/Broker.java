package io.github.ovcsort.broker;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Map.entry;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.ExecutionException;
import java.util.function.UnaryOperator;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.metadata.storage.Formatter;
import org.jspecify.annotations.Nullable;

/** A real KRaft broker and its controller in this JVM, on loopback ports of their own. */
public final class Broker implements AutoCloseable {
    private static final String HOST = "127.0.0.1";
    private static final String PLAINTEXT = "PLAINTEXT";
    private static final String CONTROLLER = "CONTROLLER";
    private static final int NODE = 1;

    private final Path directory;
    private final Map<String, String> addresses;
    private final KafkaConfig config;
    private final Thread onExit = new Thread(this::discard);
    private @Nullable KafkaRaftServer server;

    private Broker(Path directory, Map<String, String> addresses, Map<String, String> settings) {
        this.directory = directory;
        this.addresses = addresses;
        Properties properties = new Properties();
        properties.putAll(singleNode());
        properties.putAll(settings);
        this.config = KafkaConfig.fromProps(properties, false);
    }

    /** Starts a broker whose data lies in a new directory under {@code parent} until it is closed or the JVM ends. */
    public static Broker start(Path parent) {
        return start(parent, Map.of());
    }

    /** The same, with more settings, and a further listener for each of {@code protocols}, such as {@code SASL_SSL}. */
    public static Broker start(Path parent, Map<String, String> settings, String... protocols) {
        List<String> listeners = new ArrayList<>(List.of(PLAINTEXT, CONTROLLER));
        listeners.addAll(List.of(protocols));
        try {
            Path directory = Files.createTempDirectory(Files.createDirectories(parent), "broker-");
            Broker broker = new Broker(directory, freeAddresses(listeners), settings);
            Runtime.getRuntime().addShutdownHook(broker.onExit);
            broker.format();
            broker.resume();
            return broker;
        } catch (Exception e) {
            throw new IllegalStateException("The broker did not start: " + e, e);
        }
    }

    /** The sockets stay open until all are chosen, so that no port is given twice. */
    private static Map<String, String> freeAddresses(List<String> listeners) throws IOException {
        Map<String, String> addresses = new LinkedHashMap<>();
        List<ServerSocket> sockets = new ArrayList<>();
        for (String listener : listeners) {
            ServerSocket socket = new ServerSocket(0, 1, InetAddress.getAllByName(HOST)[0]);
            sockets.add(socket);
            addresses.put(listener, HOST + ":" + socket.getLocalPort());
        }
        for (ServerSocket socket : sockets) {
            socket.close();
        }
        return addresses;
    }

    private Map<String, String> singleNode() {
        return Map.ofEntries(
                entry("process.roles", "broker,controller"),
                entry("node.id", String.valueOf(NODE)),
                entry("controller.quorum.voters", NODE + "@" + address(CONTROLLER)),
                entry("controller.listener.names", CONTROLLER),
                entry("listeners", eachListener(name -> name + "://" + address(name))),
                entry(
                        "listener.security.protocol.map",
                        eachListener(name -> name + ":" + (name.equals(CONTROLLER) ? PLAINTEXT : name))),
                entry("log.dirs", directory.toString()),
                entry("log.retention.ms", "-1"),
                entry("log.cleaner.dedupe.buffer.size", String.valueOf(4 << 20)),
                entry("num.network.threads", "2"),
                entry("num.io.threads", "2"),
                entry("offsets.topic.replication.factor", "1"),
                entry("offsets.topic.num.partitions", "1"),
                entry("transaction.state.log.replication.factor", "1"),
                entry("transaction.state.log.min.isr", "1"),
                entry("transaction.state.log.num.partitions", "1"));
    }

    private String eachListener(UnaryOperator<String> item) {
        return addresses.keySet().stream().map(item).collect(joining(","));
    }

    private void format() throws Exception {
        new Formatter()
                .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
                .setNodeId(NODE)
                .setClusterId(Uuid.randomUuid().toString())
                .setControllerListenerName(CONTROLLER)
                .addDirectory(directory.toString())
                .setMetadataLogDirectory(directory.toString())
                .run();
    }

    /** {@code HOST:PORT} of the listener that needs no credentials. */
    public String address() {
        return address(PLAINTEXT);
    }

    public String address(String protocol) {
        return requireNonNull(addresses.get(protocol), protocol);
    }

    /** All that a client needs to connect. */
    public Map<String, Object> clientConfig() {
        return Map.of("bootstrap.servers", address());
    }

    public Admin admin() {
        return Admin.create(clientConfig());
    }

    public Producer<byte[], byte[]> producer(Map<String, ?> settings) {
        Map<String, Object> all = new HashMap<>(clientConfig());
        // With more, a batch that reaches a new partition too early can be overtaken, and then never gets in.
        all.put("max.in.flight.requests.per.connection", 1);
        all.put("batch.size", 256 * 1024);
        all.putAll(settings);
        return new KafkaProducer<>(all, new ByteArraySerializer(), new ByteArraySerializer());
    }

    /** Returns once the broker knows of the topic. */
    public void createTopic(String name, int partitions, Map<String, String> settings) {
        try (Admin admin = admin()) {
            NewTopic topic = new NewTopic(name, partitions, (short) 1).configs(settings);
            admin.createTopics(List.of(topic)).all().get();
            while (!admin.listTopics().names().get().contains(name)) {
                Thread.sleep(10);
            }
        } catch (ExecutionException | InterruptedException e) {
            throw new IllegalStateException("The topic " + name + " was not created: " + e, e);
        }
    }

    /** The directory of a partition's log. */
    public Path logOf(String topic, int partition) {
        return directory.resolve(topic + "-" + partition);
    }

    /** Shuts the broker down, and keeps its data and its ports for {@link #resume}. */
    public synchronized void stop() {
        if (server != null) {
            server.shutdown();
            server.awaitShutdown();
            server = null;
        }
    }

    public synchronized void resume() {
        if (server == null) {
            server = new KafkaRaftServer(config, Time.SYSTEM);
            server.startup();
        }
    }

    /** Stops the broker and deletes its data. */
    @Override
    public void close() {
        Runtime.getRuntime().removeShutdownHook(onExit);
        discard();
    }

    private void discard() {
        stop();
        try {
            Utils.delete(directory.toFile());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
