package io.github.ovcsort;

import static com.tngtech.archunit.core.domain.JavaModifier.FINAL;
import static com.tngtech.archunit.core.domain.JavaModifier.PROTECTED;
import static com.tngtech.archunit.core.domain.JavaModifier.PUBLIC;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.domain.JavaType;
import com.tngtech.archunit.core.domain.properties.HasModifiers;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What holds in every published module. Each one's {@code LayersTest} extends this, and adds its own layers. */
public abstract class ModuleRules {
    protected static final JavaClasses MODULE = new ClassFileImporter().importPath("target/classes");

    /** The simple names of the public types outside {@code internal}. A name may be added, but never taken away. */
    protected abstract List<String> publicTypes();

    @Test
    protected void packagesHaveNoCycles() {
        slices().matching("io.github.(**)").should().beFreeOfCycles().check(MODULE);
    }

    @Test
    protected void noTypeIsPublicByAccident() {
        assertThat(api().map(JavaClass::getSimpleName)).containsExactlyInAnyOrderElementsOf(publicTypes());
    }

    @Test
    protected void noHiddenTypeShowsInAPublicSignature() {
        assertThat(api().flatMap(ModuleRules::leaksOf)).isEmpty();
    }

    /** A user's subclass, a second abstract method or a field would each keep a type from growing. */
    @Test
    protected void publicTypesCanGrow() {
        assertThat(api())
                .allMatch(
                        type -> type.getModifiers().contains(FINAL)
                                || type.reflect().isSealed()
                                || type.isAnnotatedWith(FunctionalInterface.class)
                                || type.isAssignableTo(Exception.class),
                        "final, sealed, a function or an exception")
                .allMatch(
                        type -> type.isEnum() || type.getFields().stream().noneMatch(ModuleRules::isVisible),
                        "without public fields");
    }

    /** The rule for the connectors and the command, which must not reach into the engine. */
    protected static void checkThatOnlyTheEnginesFrontIsUsed() {
        noClasses()
                .should()
                .dependOnClassesThat()
                .haveNameMatching("io[.]github[.]ovcsort[.]internal[.]"
                        + "(?!(sorter|spool|config|checkpoint|records|element|task|key|codec|facade|bytes)[.]).*")
                .check(MODULE);
    }

    /** Each place where the type, or a member that users see, names a type that they must not. */
    static Stream<String> leaksOf(JavaClass type) {
        Stream<JavaType> header = Stream.of(
                        type.getSuperclass().stream(), type.getInterfaces().stream(), type.getTypeParameters().stream())
                .flatMap(types -> types);
        Stream<String> inHeader = leaks(type.getName(), header.flatMap(part -> part.getAllInvolvedRawTypes().stream()));
        Stream<String> inMembers = type.getMembers().stream()
                .filter(ModuleRules::isVisible)
                .flatMap(member -> leaks(nameOf(member), member.getAllInvolvedRawTypes().stream()));
        Stream<String> inThrows = type.getCodeUnits().stream()
                .filter(ModuleRules::isVisible)
                .flatMap(member -> leaks(nameOf(member), member.getExceptionTypes().stream()));
        return Stream.of(inHeader, inMembers, inThrows).flatMap(leaks -> leaks);
    }

    private static Stream<String> leaks(String place, Stream<JavaClass> named) {
        return named.filter(type -> type.getName().startsWith("io.github.ovcsort.") && !isApi(type))
                .map(type -> place + " shows " + type.getSimpleName());
    }

    private static String nameOf(JavaMember member) {
        return member.getOwner().getName() + "." + member.getName();
    }

    private static Stream<JavaClass> api() {
        return MODULE.stream().filter(ModuleRules::isApi);
    }

    private static boolean isApi(JavaClass type) {
        return !type.getName().contains(".internal.")
                && isVisible(type)
                && type.getEnclosingClass().map(ModuleRules::isApi).orElse(true);
    }

    private static boolean isVisible(HasModifiers part) {
        return part.getModifiers().contains(PUBLIC) || part.getModifiers().contains(PROTECTED);
    }
}
