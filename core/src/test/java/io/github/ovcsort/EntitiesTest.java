package io.github.ovcsort;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ovcsort.error.UnsupportedTypeException;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.FetchType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import jakarta.persistence.PersistenceConfiguration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jooq.SQLDialect;
import org.jooq.impl.DSL;
import org.jooq.impl.SQLDataType;
import org.jooq.impl.TableImpl;
import org.jooq.impl.TableRecordImpl;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The errors for what Hibernate and jOOQ load, and that their advice works. */
@Tag("slow")
class EntitiesTest {
    @Entity(name = "Customer")
    static class Customer {
        @Id
        int id;

        @OneToMany(mappedBy = "customer")
        List<Sale> sales = new ArrayList<>();

        int id() {
            return id;
        }
    }

    @Entity(name = "Sale")
    static class Sale {
        @Id
        int id;

        @ManyToOne(fetch = FetchType.LAZY)
        Customer customer;
    }

    record CustomerRow(int id) {
        static CustomerRow of(Customer customer) {
            return new CustomerRow(customer.id());
        }

        Customer toCustomer() {
            Customer customer = new Customer();
            customer.id = id;
            return customer;
        }
    }

    record SaleRow(int id, CustomerRow customer) {
        static SaleRow of(Sale sale) {
            return new SaleRow(sale.id, CustomerRow.of(sale.customer));
        }

        Sale toSale() {
            Sale sale = new Sale();
            sale.id = id;
            sale.customer = customer.toCustomer();
            return sale;
        }
    }

    private static final List<SaleRow> SALES =
            List.of(new SaleRow(1, new CustomerRow(20)), new SaleRow(2, new CustomerRow(10)));

    private static <T> List<T> sort(List<T> elements, Function<T, Integer> key, SortOptions options) {
        try (Stream<T> sorted = ExternalSort.<T>by(key, options).sort(elements.stream())) {
            return sorted.toList();
        }
    }

    private static void assertAdvises(List<?> elements, Class<?> own) {
        assertThatThrownBy(() -> sort(elements, element -> 0, SortOptions.defaults()))
                .isInstanceOf(UnsupportedTypeException.class)
                .hasMessageStartingWith(own.getTypeName() + " cannot be copied")
                .hasMessageContaining("map(%sRow::of)", own.getSimpleName())
                .hasMessageContaining("codec(%1$s.class, Codec.via(%1$sRow::of, %1$sRow::to%1$s))", own.getSimpleName())
                .hasMessageNotContaining("Session");
    }

    @Test
    void anEntityWithAProxyOrALazyListIsNamedAndCrossesAsItsStandIn() {
        try (EntityManagerFactory database = new PersistenceConfiguration("shop")
                .managedClass(Customer.class)
                .managedClass(Sale.class)
                .property(PersistenceConfiguration.JDBC_URL, "jdbc:h2:mem:shop")
                .property(PersistenceConfiguration.SCHEMAGEN_DATABASE_ACTION, "create")
                .createEntityManagerFactory()) {
            database.runInTransaction(
                    manager -> SALES.stream().map(SaleRow::toSale).forEach(sale -> {
                        manager.persist(sale.customer);
                        manager.persist(sale);
                    }));
            List<Sale> sales;
            try (EntityManager manager = database.createEntityManager()) {
                sales = manager.createQuery("from Sale order by id", Sale.class).getResultList();
                List<Customer> proxies =
                        sales.stream().map(sale -> sale.customer).toList();
                assertThat(proxies).noneMatch(proxy -> proxy.getClass() == Customer.class);

                assertAdvises(sales, Sale.class);
                assertAdvises(proxies, Customer.class);
                assertAdvises(List.of(List.of(sales.get(0))), Sale.class);

                SortOptions options = SortOptions.defaults()
                        .codec(Sale.class, Codec.via(SaleRow::of, SaleRow::toSale))
                        .codec(Customer.class, Codec.via(CustomerRow::of, CustomerRow::toCustomer));
                assertThat(sort(sales, sale -> sale.customer.id(), options))
                        .map(SaleRow::of)
                        .containsExactly(SALES.get(1), SALES.get(0));
                assertThat(sort(proxies, Customer::id, options))
                        .map(Customer::id)
                        .containsExactly(10, 20);
            }
            assertAdvises(sales, Sale.class);
            assertAdvises(
                    database.callInTransaction(manager -> List.of(manager.find(Customer.class, 10))), Customer.class);
        }
    }

    @Test
    void anEntityInACycleIsNamed() {
        Sale sale = SALES.get(0).toSale();
        sale.customer.sales.add(sale);

        assertAdvises(List.of(sale), Sale.class);
    }

    /** As jOOQ generates it. */
    @SuppressWarnings("serial")
    static class SaleRecord extends TableRecordImpl<SaleRecord> {
        SaleRecord() {
            super(new TableImpl<>(DSL.name("sale")) {
                {
                    createField(DSL.name("id"), SQLDataType.INTEGER);
                }
            });
        }
    }

    @Test
    void aRecordOfJooqIsNamedOrElseToldToMap() {
        assertAdvises(List.of(new SaleRecord()), SaleRecord.class);
        List<?> rows = DSL.using(SQLDialect.H2).fetchFromStringData(new String[] {"id"}, new String[] {"1"});

        assertThatThrownBy(() -> sort(rows, row -> 0, SortOptions.defaults()))
                .isInstanceOf(UnsupportedTypeException.class)
                .hasMessageStartingWith("org.jooq.")
                .hasMessageEndingWith("put map(Row::of) before the sort.");
    }
}
