<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.github.ovcsort</groupId>
    <artifactId>ovc-sort-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
    <relativePath>pom.xml</relativePath>
  </parent>

  <artifactId>ovc-sort-extras</artifactId>
  <packaging>pom</packaging>
  <name>ovc-sort-extras</name>
  <description>The list of the modules that the demo does not need. Never published.</description>

  <properties>
    <maven.install.skip>true</maven.install.skip>
    <maven.deploy.skip>true</maven.deploy.skip>
  </properties>

  <!--
    A profile cannot remove modules, but it does switch off the default profile of its own file.
    The list stands in this file so that -Pdemo switches it off and no other profile does.
  -->
  <profiles>
    <profile>
      <id>extras</id>
      <activation>
        <activeByDefault>true</activeByDefault>
      </activation>
      <modules>
        <module>connectors/kafka/broker</module>
        <module>connectors/kafka</module>
        <module>examples/kafka</module>
        <module>examples/etl</module>
        <module>connectors/spark</module>
        <module>examples/spark</module>
        <module>cli</module>
        <module>bom</module>
        <module>bench</module>
        <module>bench/spark</module>
        <module>docs/check/spark</module>
        <module>docs/check</module>
      </modules>
    </profile>
    <profile>
      <id>demo</id>
    </profile>
    <profile>
      <id>kafka-demo</id>
      <modules>
        <module>connectors/kafka/broker</module>
        <module>connectors/kafka</module>
        <module>examples/kafka</module>
      </modules>
    </profile>
    <profile>
      <id>etl-demo</id>
      <modules>
        <module>examples/etl</module>
      </modules>
    </profile>
  </profiles>
</project>
