<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.github.ovcsort</groupId>
    <artifactId>ovc-sort-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>ovc-sort-examples</artifactId>
  <name>ovc-sort-examples</name>
  <description>Short programs that the docs quote and CI runs. Never published.</description>

  <properties>
    <maven.install.skip>true</maven.install.skip>
    <maven.deploy.skip>true</maven.deploy.skip>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.github.ovcsort</groupId>
      <artifactId>ovc-sort-files</artifactId>
    </dependency>
  </dependencies>

  <profiles>
    <profile>
      <id>demo</id>
      <!-- Each can be set on the command line, as in -Dinput=FILE. -->
      <properties>
        <example>Demo</example>
        <input/>
        <output/>
        <charset>UTF-8</charset>
        <orders>10000000</orders>
        <memory>64MiB</memory>
        <heap>128m</heap>
      </properties>
      <build>
        <plugins>
          <plugin>
            <groupId>org.codehaus.mojo</groupId>
            <artifactId>exec-maven-plugin</artifactId>
            <executions>
              <execution>
                <id>demo</id>
                <phase>process-classes</phase>
                <goals>
                  <goal>exec</goal>
                </goals>
                <configuration>
                  <executable>${java.home}/bin/java</executable>
                  <workingDirectory>${session.executionRootDirectory}</workingDirectory>
                  <arguments>
                    <argument>-Xmx${heap}</argument>
                    <argument>-Dinput=${input}</argument>
                    <argument>-Doutput=${output}</argument>
                    <argument>-Dcharset=${charset}</argument>
                    <argument>-Dorders=${orders}</argument>
                    <argument>-Dmemory=${memory}</argument>
                    <argument>-classpath</argument>
                    <classpath/>
                    <argument>io.github.ovcsort.examples.${example}</argument>
                  </arguments>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
