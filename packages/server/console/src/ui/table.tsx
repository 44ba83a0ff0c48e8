import type { ComponentChildren, JSX } from "preact";

export function Table(props: {
  columns: string[];
  rows: ComponentChildren[][];
  whenEmpty: string;
}): JSX.Element {
  if (props.rows.length === 0) return <p class="quiet">{props.whenEmpty}</p>;
  return (
    <table>
      <thead>
        <tr>
          {props.columns.map((column) => (
            <th scope="col">{column}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {props.rows.map((cells) => (
          <tr>
            {cells.map((cell) => (
              <td>{cell}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
