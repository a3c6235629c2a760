<project xmlns="http://maven.apache.org/POM/4.0.0">
  <!-- Names the Apache Kafka broker that the tests run, so that Maven fetches it with its dependencies. -->
  <modelVersion>4.0.0</modelVersion>
  <groupId>mustanad</groupId>
  <artifactId>test-broker</artifactId>
  <version>1</version>
  <dependencies>
    <dependency>
      <groupId>org.apache.kafka</groupId>
      <artifactId>kafka_2.13</artifactId>
      <version>4.1.2</version>
    </dependency>
  </dependencies>
</project>
